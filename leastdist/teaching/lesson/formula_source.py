r"""A formula checked, and rewritten in the part of LaTeX that latex2mathml converts rightly.

The library checks little: it closes open braces, prints unknown commands and drops what it cannot place.
So it is given only known commands, with every argument in braces and text in hexadecimal. What its tree would
not say, such as the role of a group, travels in \class, which a lecturer cannot use.
"""

import re
import unicodedata
from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache

from leastdist.errors import InputError
from leastdist.teaching.lesson.formula_symbols import CHARACTERS, ROLES, in_face
from leastdist.teaching.lesson.formula_tokens import DEFINERS, LatexTokens, macros_of

_DEEPEST = 20
_LARGEST = 100_000  # characters for the library. An array's empty cells can make many of few.

_STYLES = (r"\displaystyle", r"\textstyle", r"\scriptstyle", r"\scriptscriptstyle")
_SPACES = (r"\,", r"\:", r"\;", r"\!", r"\ ", "~", r"\enspace", r"\quad", r"\qquad")
_FACES = {
    r"\mathrm": "UPRIGHT",
    r"\mathit": "ITALIC",
    r"\mathbf": "BOLD",
    r"\boldsymbol": "BOLD ITALIC",
    r"\bm": "BOLD ITALIC",
    r"\mathbb": "DOUBLE-STRUCK",
    r"\mathcal": "SCRIPT",
    r"\mathscr": "SCRIPT",
    r"\mathfrak": "FRAKTUR",
    r"\mathsf": "SANS-SERIF",
    r"\mathtt": "MONOSPACE",
}
_PLAIN = ("UPRIGHT", "NAME")  # in an operator's name, "-" is a hyphen
_SWITCHES = {r"\rm": "UPRIGHT", r"\it": "ITALIC", r"\bf": "BOLD", r"\cal": "SCRIPT"}
_TEXTS = dict.fromkeys((r"\text", r"\textrm", r"\textnormal", r"\mbox"), "") | {
    r"\textbf": "bold",
    r"\textit": "italic",
}
_IN_TEXT = {rf"\{sign}": sign for sign in "%&#$_{} "} | {"~": " ", r"\,": " ", "{": "", "}": ""}
_ACCENTS = {"hat": "ˆ", "tilde": "˜", "bar": "¯", "dot": "˙", "ddot": "¨", "check": "ˇ", "vec": "→"}
# Each %s is an argument.
_TEMPLATES = {
    **{rf"\{name}": rf"\{name} %s %s" for name in ("frac", "dfrac", "tfrac", "overset", "underset")},
    **{rf"\{name}": rf"\class{{accent}}\overset{{{mark}}} %s" for name, mark in _ACCENTS.items()},
    **{rf"\math{role}": rf"\class{{{role}}} %s" for role in ("ord", "bin", "rel", "open", "close", "punct")},
    **{rf"\{name}": rf"\class{{{name}}} %s" for name in ("overline", "underline", "boxed")},
    r"\mathop": r"\class{limits} %s",
    r"\binom": r"{\left( \class{ruleless}\frac %s %s \right)}",
    r"\phantom": r"\phantom %s",
    r"\widehat": r"\class{wide}\overset{ˆ} %s",
    r"\widetilde": r"\class{wide}\overset{˜} %s",
    r"\overbrace": r"\class{stacked overbrace} %s",
    r"\underbrace": r"\class{stacked underbrace} %s",
}
_SIZES = {
    rf"\{size}{side}": (rf"\{size}", role)
    for size in ("big", "Big", "bigg", "Bigg")
    for side, role in {"": "", "l": "open", "r": "close", "m": "rel"}.items()
}
_BRACKETS = {bracket: bracket for bracket in "()[]{}|‖⟨⟩⌊⌋⌈⌉/"} | {"<": "⟨", ">": "⟩", "∣": "|", "∥": "‖"}
_BARS = {r"\lvert": "|", r"\rvert": "|", r"\lVert": "‖", r"\rVert": "‖"}
_ESCAPED = {sign: rf"\{sign}" for sign in "{}%&#$_"} | {"\\": r"\backslash", "‖": r"\|"}
_PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3}
_LENGTH = r"\d{1,2}(?:\.\d+)?(?:em|ex|pt|mm|cm)"
_MATRICES = {"": "..", "p": "()", "b": "[]", "B": "{}", "v": "||", "V": "‖‖"}
# The kind of table, its columns if they are not an argument, and its brackets. A star means no more.
_ENVIRONMENTS = {
    **{f"{letter}matrix": ("matrix", "c" * 40, brackets) for letter, brackets in _MATRICES.items()},
    **dict.fromkeys(("align", "aligned", "split"), ("aligned", "rl" * 20, "..")),
    **dict.fromkeys(("gather", "gathered"), ("gathered", "c", "..")),
    "cases": ("matrix", "ll", "{."),
    "array": ("matrix", "", ".."),
    "subarray": ("small", "", ".."),
    "smallmatrix": ("small", "c" * 40, ".."),
}
_ENDS = {
    "}": "has no “{” before it",
    "&": r"belongs in an environment such as aligned, outside any braces or \left. Write \& for the sign",
    r"\\": r"belongs in an environment such as aligned or gather, outside any braces or \left",
    "$": r"cannot stand inside a formula. Write \$ for the sign",
    r"\right": r"has no \left",
    r"\middle": r"has no \left",
    r"\end": r"has no \begin",
    "": "",
}
_OTHERS = (r"\left", r"\begin", r"\sqrt", r"\operatorname", r"\not", r"\hspace", r"\limits", r"\nolimits")
_ADVICE = {
    **dict.fromkeys((r"\label", r"\ref", r"\eqref"), r"Formulas are not numbered, except by \tag{1}."),
    **dict.fromkeys((r"\color", r"\textcolor"), r"Formulas have no colours. Try \boxed."),
    **dict.fromkeys((r"\href", r"\url", r"\style", r"\class"), "Formulas have no links or styles."),
    **{rf"\{name}": rf"Write \mathbb{{{name}}}, or define it with \newcommand." for name in "RNZQC"},
    r"\norm": r"Write \|x\|, or define it: \newcommand{\norm}[1]{\|#1\|}",
    r"\abs": r"Write |x|, or define it: \newcommand{\abs}[1]{|#1|}",
    r"\over": r"Write \frac{a}{b}.",
    r"\choose": r"Write \binom{n}{k}.",
    r"\hline": "It belongs at the start of a row of an array.",
}


@lru_cache(maxsize=64)
def checked(latex: str, preamble: str = "") -> tuple[str, int]:
    """Return the formula as latex2mathml should be given it, and how many symbols were added."""
    tokens = LatexTokens(latex, macros_of(preamble))
    source = _LatexReader(tokens).whole()
    if not source:
        raise InputError("The formula shows nothing.")
    if len(source) > _LARGEST:
        raise InputError(f"The formula “{latex[:20]}…” is too large. Split it.")
    return source, tokens.added


class _LatexReader:
    """Each method reads one construct, and returns it as the library should see it."""

    def __init__(self, tokens: LatexTokens) -> None:
        self._tokens = tokens
        self._face = ""
        self._depth = 0

    def whole(self) -> str:
        """All up to the empty token, which ends the formula or a group."""
        source = self._row()
        if end := self._tokens.take():
            raise InputError(f"“{end}” {_ENDS[end]}.")
        return source

    def _row(self, until: str = "") -> str:
        face, items = self._face, []
        while (token := self._tokens.peek()) not in _ENDS and token != until:
            if token in _SWITCHES:
                self._face = _SWITCHES[self._tokens.take()]
            elif token in _STYLES:
                # A style holds for the rest of the row.
                items.append(self._tokens.take() + self._deeper(token, lambda: f" {self._row(until)}"))
            else:
                items.append(self._scripted())
        self._face = face
        return " ".join(items)

    def _deeper(self, token: str, read: Callable[[], str]) -> str:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InputError(f"“{token}” is nested more than {_DEEPEST} deep.")
        source = read()
        self._depth -= 1
        return source

    def _close(self, closer: str, opener: str) -> None:
        token = self._tokens.take()
        if token in ("&", r"\\", "$") and token != closer:
            raise InputError(f"“{opener}” has no “{closer}” before “{token}”, which {_ENDS[token]}.")
        if token != closer:
            raise InputError(f"“{opener}” has no “{closer}”.")

    def _scripted(self) -> str:
        if number := self._tokens.match(r"[0-9]+(\.[0-9]+)?"):
            base = "".join(map(self._in_face, number))
        else:
            base = "{}" if _level(self._tokens.peek()) else self._atom()
        if self._tokens.peek() in (r"\limits", r"\nolimits"):
            role = "stacked" if self._tokens.take() == r"\limits" else "op"
            base = rf"\class{{{role}}}{{{base}}}"
        scripts: dict[str, str] = {}
        primes = 0
        while level := _level(token := self._tokens.peek()):
            if level in scripts:
                raise InputError(f"“{token}” is a second script on one symbol. Group with braces: {{x^a}}^b.")
            if token in _PRIMES:
                primes += _PRIMES[self._tokens.take()]
            elif token == level:
                scripts[level] = self._argument(self._tokens.take())
            else:
                scripts[level] = self._typed_script(level)
        if primes:
            scripts["^"] = "{" + "′ " * primes + scripts.get("^", "") + "}"
        return base + "".join(f" {level} {script}" for level, script in sorted(scripts.items(), reverse=True))

    def _typed_script(self, level: str) -> str:
        """A run of characters that are raised or lowered already, as in 10⁻⁷."""
        run = ""
        while _level(token := self._tokens.peek()) == level and token not in (level, *_PRIMES):
            run += unicodedata.normalize("NFKC", self._tokens.take())
        self._tokens.push(["{", *run, "}"])
        return self._argument(level)

    def _argument(self, owner: str) -> str:
        if self._tokens.peek(expand=False) in self._tokens.macros:
            self._tokens.push(["{", *self._tokens.expansion(self._tokens.raw()), "}"])
        token = self._tokens.peek()
        if token in _ENDS or _level(token):
            raise InputError(f"“{owner}” is missing an argument.")
        return self._atom() if token == "{" else f"{{{self._atom()}}}"

    def _argument_in(self, face: str, owner: str) -> str:
        outer = self._face
        if outer == "BOLD ITALIC" and face not in ("BOLD", outer):
            face = "BOLD" if face in _PLAIN else f"BOLD {face}"
        self._face = face
        source = self._argument(owner)
        self._face = outer
        return source

    def _atom(self) -> str:
        token = self._tokens.take()
        return self._deeper(token, lambda: self._construct(token))

    def _construct(self, token: str) -> str:
        if token == "{":
            self._tokens.push([token])
            self._tokens.push([*self._tokens.group(""), ""])
            return f"{{{self.whole()}}}"
        if token in _SPACES:
            return token
        if token in _TEMPLATES:
            template = _TEMPLATES[token]
            return template % tuple(self._argument(token) for _ in range(template.count("%s")))
        if token in _FACES:
            return self._argument_in(_FACES[token], token)
        if token in _TEXTS:
            return self._text(token)
        if token in _SIZES:
            size, role = _SIZES[token]
            return rf"\class{{{role}}}{size} {self._bracket(token)}"
        match token:
            case r"\left":
                return self._fenced()
            case r"\begin":
                return self._environment()
            case r"\sqrt":
                return self._root()
            case r"\operatorname":
                role = "limits" if self._tokens.match(r" ?\*") else "op"
                return rf"\class{{{role}}}{self._argument_in('NAME', token)}"
            case r"\hspace":
                if not re.fullmatch(_LENGTH, length := self._tokens.word(token), re.ASCII):
                    raise InputError(rf"“\hspace” needs a length such as 2em, not “{length}”.")
                return rf"\hspace{{{length}}}"
            case r"\not":
                symbol = self._tokens.take()
                struck = unicodedata.normalize("NFC", CHARACTERS.get(symbol, symbol) + "\u0338")
                if not symbol or len(struck) > 1:
                    raise InputError(rf"There is no symbol “\not{symbol}”.")
                return struck
            case r"\dots":
                after = self._tokens.peek()
                return "⋯" if ROLES.get(CHARACTERS.get(after, after)) in ("bin", "rel") else "…"
        return self._symbol(token)

    def _symbol(self, token: str) -> str:
        if token.startswith("\\") and token not in CHARACTERS:
            known = [*CHARACTERS, *self._tokens.macros, *_TEMPLATES, *_FACES, *_TEXTS, *_SIZES, *_SPACES]
            known += [*_STYLES, *_SWITCHES, *_ENDS, *_OTHERS, *DEFINERS]
            if token in known:
                raise InputError(f"“{token}” cannot stand here.")
            advice = _ADVICE.get(token) or _near(token, known)
            raise InputError(f"The command “{token}” is not known. {advice}".strip())
        if token == "#":
            raise InputError(r"“#” belongs in a macro. Write \# for the sign.")
        character = CHARACTERS.get(token, token)
        if unicodedata.category(character).startswith("M"):
            raise InputError(rf"The accent “◌{character}” cannot be typed. Write a command, such as \hat x.")
        if self._face in _PLAIN and character.isalpha():
            return rf"\mathrm {character}"
        if self._face == "NAME" and token == "-":
            return _hexadecimal(token)
        return _ESCAPED.get(character) or self._in_face(character)

    def _in_face(self, character: str) -> str:
        return character if self._face in ("", *_PLAIN) else in_face(character, self._face)

    def _text(self, owner: str) -> str:
        self._tokens.push([*self._tokens.group(owner), ""])
        parts, words = [], ""
        while token := self._tokens.raw():
            if token == "$":
                parts += [_hexadecimal(words, _TEXTS[owner]), f"{{{self._row()}}}"]
                words = ""
                self._close("$", "$")
            elif token.startswith("\\") and token not in _IN_TEXT:
                raise InputError(f"“{token}” cannot stand in {owner}{{…}}. Close the text before it.")
            else:
                words += _IN_TEXT.get(token, token)
        return "{" + " ".join([*parts, _hexadecimal(words, _TEXTS[owner])]) + "}"

    def _root(self) -> str:
        index = ""
        if self._tokens.peek(expand=False) == "[":
            self._tokens.take()
            index = f"[{{{self._row(until=']')}}}]"
            self._close("]", r"\sqrt[")
        return rf"\sqrt {index}" + self._argument(r"\sqrt")

    def _bracket(self, owner: str) -> str:
        token = self._tokens.raw() if self._tokens.peek(expand=False) in _BARS else self._tokens.take()
        bracket = _BARS.get(token) or _BRACKETS.get(CHARACTERS.get(token, token))
        if token == "." and owner in (r"\left", r"\right"):
            return token
        if not bracket or token in ("{", "}") or (owner == r"\middle" and bracket not in "|‖/"):
            raise InputError(rf"“{owner}” needs a bracket after it, such as ( or \{{ or \|, not “{token}”.")
        return _ESCAPED.get(bracket, bracket)

    def _fenced(self) -> str:
        opener = r"\left" + self._bracket(r"\left")
        parts = [opener, self._row()]
        while self._tokens.peek() == r"\middle":
            parts += [self._tokens.take(), self._bracket(r"\middle"), self._row()]
        self._close(r"\right", opener)
        return " ".join([*parts, r"\right", self._bracket(r"\right")])

    def _environment(self) -> str:
        name = self._tokens.word(r"\begin")
        plain = name.removesuffix("*")
        if plain != "equation" and plain not in _ENVIRONMENTS:
            near = "Write align." if plain == "eqnarray" else _near(name, [*_ENVIRONMENTS, "equation"])
            raise InputError(f"The environment “{name}” is not known. {near}".strip())
        source = f"{{{self._row()}}}" if plain == "equation" else self._table(name)
        self._close(r"\end", rf"\begin{{{name}}}")
        if (other := self._tokens.word(r"\end")) != name:
            raise InputError(rf"“\begin{{{name}}}” is ended by “\end{{{other}}}”.")
        return source

    def _table(self, name: str) -> str:
        kind, columns, brackets = _ENVIRONMENTS[name.removesuffix("*")]
        if name.endswith("matrix*") and (option := self._tokens.match(r"\[[lcr]\]")):
            columns = columns.replace("c", option[1])
        if kind != "matrix" and (option := self._tokens.match(r"\[[tbc]\]")):
            raise InputError(f"“{name}” takes no option “{option}”.")
        columns = columns or self._tokens.word(rf"\begin{{{name}}}")
        if not re.fullmatch(r"\|?([lcr]\|?){1,40}", columns):
            raise InputError(f"The columns “{columns}” must be up to 40 of l, c and r, with | for a rule.")
        rows: list[list[tuple[str, str]]] = []
        while not rows or self._tokens.peek() == r"\\":
            if rows:
                self._tokens.take()
                self._tokens.match(rf"\*?(\[-?{_LENGTH}\])?")  # rows are evenly spaced
            rule = "above" if self._tokens.peek() == r"\hline" and self._tokens.take() else ""
            if rows and self._tokens.peek() == r"\end":
                rows[-1] = [(f"{rules} below" if rule else rules, cell) for rules, cell in rows[-1]]
            else:
                rows.append(self._cells(name, columns, rule))
        # An empty group before "= b" has it spaced as if what stands to its left were in the same cell.
        lead = "{} " if kind == "aligned" else ""
        body = r" \\ ".join(
            " & ".join(rf"\class{{{rules}}}{{{lead * (i % 2)}{cell}}}" for i, (rules, cell) in enumerate(row))
            for row in rows
        )
        table = rf"\class{{{kind}}}\begin{{array}}{{{columns.replace('|', '')}}} {body} \end{{array}}"
        left, right = (_ESCAPED.get(bracket, bracket) for bracket in brackets)
        return f"{{{table}}}" if brackets == ".." else rf"\left{left} {table} \right{right}"

    def _cells(self, name: str, columns: str, rule: str) -> list[tuple[str, str]]:
        """A row's cells, each with the sides on which it has a rule."""
        cells = [self._row()]
        while self._tokens.peek() == "&":
            self._tokens.take()
            cells.append(self._row())
        formats = re.findall(r"(\|?)[lcr](\|?)", columns)
        if len(cells) > len(formats):
            raise InputError(f"A row of “{name}” has {len(cells)} cells, but room for only {len(formats)}.")
        if name == "array":
            self._tokens.count_added(len(formats) - len(cells), name)
            cells += [""] * (len(formats) - len(cells))  # so that rules run on
        return [
            (f"{rule} {before and 'before'} {after and 'after'}", cell)
            for (before, after), cell in zip(formats, cells, strict=False)
        ]


def _level(token: str) -> str:
    """The sign ^ or _, if the token begins a script."""
    if token in ("^", "_"):
        return token
    form = unicodedata.decomposition(token) if len(token) == 1 else ""
    return "^" if token in _PRIMES or form.startswith("<super>") else "_" if form.startswith("<sub>") else ""


def _hexadecimal(words: str, look: str = "") -> str:
    return rf"\class{{{look}}}\text{{{words.encode().hex()}}}" if words else ""


def _near(name: str, known: list[str]) -> str:
    return "".join(f"Did you mean “{match}”?" for match in get_close_matches(name, known, 1, 0.75))
