"""A formula's tokens, with its macros expanded."""

import re
import unicodedata
from collections import ChainMap
from functools import lru_cache
from itertools import takewhile

from leastdist.errors import InputError

LONGEST = 4000  # characters
_MOST_ADDED = 10_000  # tokens that macros and empty cells may add to one formula

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\?.")
_FUNCTIONS = (
    "arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh"
)
_BUILT_IN = {
    **{rf"\{name}": rf"\operatorname{{{name}}}" for name in _FUNCTIONS.split()},
    **{rf"\{n}": rf"\operatorname*{{{n}}}" for n in ("det", "gcd", "inf", "lim", "max", "min", "Pr", "sup")},
    r"\argmax": r"\operatorname*{arg\,max}",
    r"\argmin": r"\operatorname*{arg\,min}",
    r"\liminf": r"\operatorname*{lim\,inf}",
    r"\limsup": r"\operatorname*{lim\,sup}",
    r"\bmod": r"\mathbin{\mathrm{mod}}",
    r"\pmod": r"\quad(\mathrm{mod}\ #1)",
    r"\lvert": r"\mathopen|",
    r"\rvert": r"\mathclose|",
    r"\lVert": r"\mathopen\|",
    r"\rVert": r"\mathclose\|",
    r"\colon": r"\mathpunct:",
    r"\coloneqq": r"\mathrel{:=}",
    r"\eqqcolon": r"\mathrel{=:}",
    r"\iff": r"\;⟺\;",
    r"\implies": r"\;⟹\;",
    r"\impliedby": r"\;⟸\;",
    r"\stackrel": r"\mathrel{\overset{#1}{#2}}",
    r"\substack": r"\begin{subarray}{c}#1\end{subarray}",
    r"\tag": r"\qquad\text{(#1)}",
    r"\nonumber": "",
    r"\notag": "",
}
DEFINERS = (r"\newcommand", r"\renewcommand", r"\def", r"\DeclareMathOperator")

Macros = dict[str, tuple[int, list[str]]]  # by name, the number of arguments and the body


@lru_cache(maxsize=64)
def macros_of(preamble: str) -> Macros:
    """Return the built-in macros with those that a text of definitions adds."""
    built_in = {name: (body.count("#"), _TOKEN.findall(body)) for name, body in _BUILT_IN.items()}
    tokens = LatexTokens(preamble, built_in)
    tokens.take_definitions()
    return dict(tokens.macros)


def only_defines(latex: str) -> bool:
    """Return whether a formula holds valid definitions and nothing else."""
    try:
        tokens = LatexTokens(latex, {})
        tokens.take_definitions()
    except InputError:  # it is told when the formula is set
        return False
    return not tokens.raw()


class LatexTokens:
    """Read from the left. The empty token is the end, and may be pushed to end a part."""

    def __init__(self, latex: str, macros: Macros) -> None:
        if len(latex) > LONGEST:
            raise InputError(f"The formula “{latex[:20]}…” is longer than {LONGEST} characters. Split it.")
        latex = unicodedata.normalize("NFC", " ".join(latex.split()))
        if hidden := next((character for character in latex if not character.isprintable()), ""):
            raise InputError(f"The formula has the invisible character U+{ord(hidden):04X}. Delete it.")
        self._ahead: list[str] = _TOKEN.findall(latex)[::-1]
        if "%" in self._ahead:
            raise InputError(r"“%” would hide the rest of the line. Write \% for per cent.")
        self.added = 0
        self.macros = ChainMap({}, macros)

    def raw(self) -> str:
        """The next token as it is, even a space or a macro."""
        return self._ahead.pop() if self._ahead else ""

    def peek(self, expand: bool = True) -> str:
        while self._ahead:
            token = self._ahead[-1]
            if token == " ":
                self.raw()
            elif expand and token in self.macros:
                self.push(self.expansion(self.raw()))
            elif expand and token in DEFINERS:
                self._define(self.raw())
            else:
                return token
        return ""

    def take(self) -> str:
        self.peek()
        return self.raw()

    def push(self, tokens: list[str]) -> None:
        self._ahead += reversed(tokens)

    def match(self, pattern: str) -> str:
        """Take the next few characters, if they fit."""
        found = re.match(pattern, "".join(takewhile(bool, self._ahead[:-40:-1])))
        return "".join(self.raw() for _ in _TOKEN.findall(found[0])) if found else ""

    def group(self, owner: str) -> list[str]:
        """The unread tokens of an argument: one, or all between braces."""
        if self.peek(expand=False) in ("", "}"):
            raise InputError(f"“{owner}” is missing an argument.")
        tokens = [self.raw()]
        depth = int(tokens == ["{"])
        while depth:
            tokens.append(self.raw())
            if not tokens[-1]:
                raise InputError(f"The brace in “{owner}{''.join(tokens)[:20]}” is never closed.")
            depth += (tokens[-1] == "{") - (tokens[-1] == "}")
        return tokens[1:-1] if len(tokens) > 1 else tokens

    def word(self, owner: str) -> str:
        return "".join(self.group(owner)).replace(" ", "")

    def expansion(self, name: str) -> list[str]:
        count, body = self.macros[name]
        arguments = {str(number + 1): self.group(name) for number in range(count)}
        expanded: list[str] = []
        tokens = iter(body)
        for token in tokens:
            part = arguments.get(number := next(tokens, "")) if token == "#" else [token]
            if part is None:
                raise InputError(f"“{name}” uses “#{number}”, but has no such argument.")
            self.count_added(len(part) + (token == "#"), name)
            expanded += part
        return expanded

    def count_added(self, count: int, cause: str) -> None:
        """Note tokens that the author did not type, and refuse too many."""
        self.added += count
        if self.added > _MOST_ADDED:
            raise InputError(f"“{cause}” expands without end, or to too long a formula.")

    def take_definitions(self) -> None:
        while self.peek(expand=False) in DEFINERS:
            self._define(self.raw())

    def _define(self, definer: str) -> None:
        star = self.match(r"\*")
        name = self.word(definer)
        if not re.fullmatch(r"\\[a-zA-Z]+", name):
            raise InputError(rf"“{definer}” needs a name such as \norm, not “{name}”.")
        declared = self.match(r" ?(\[\d\]|(#\d)+)")
        count = int(declared.rstrip("]")[-1]) if declared else 0
        if self.peek(expand=False) != "{":
            raise InputError(f"The definition of “{name}” must follow in braces, with no optional argument.")
        body = self.group(name)
        if definer == r"\DeclareMathOperator":
            body = [r"\operatorname", *star, "{", *body, "}"]
        self.macros[name] = (count, body)
