"""The project's own text, with mathematics between dollar signs, as MathML, as styled runs or as plain text.

Inside the signs, `y_k` and `y_[k+1]` are subscripts, `A^T` is a superscript, "quotes" keep words upright, and
«name» is a slot that the player fills with a number. Users' text never passes through here.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from html import escape
from itertools import islice

from leastdist.numerics.rounding import rounded_down, rounded_up

_TOKEN = re.compile(r'«[^»]+»|"[^"]*"|NNLS|min|max|\d+(?:\.\d+)?|[_^]\[[^\]]*\]|[_^](?:«[^»]+»|.)|.′?')
_LONG_VECTOR = re.compile(r"\([-−\d.,/·⁻⁰¹²³⁴⁵⁶⁷⁸⁹… ]{30,}\)")
_RELATIONS = "=≤≥<>≠≈←→"
_OPERATORS = "+−·×"
_SUBSCRIPTS = str.maketrans("0123456789+−kijpnm", "₀₁₂₃₄₅₆₇₈₉₊₋ₖᵢⱼₚₙₘ")
_SUPERSCRIPTS = str.maketrans("0123456789−T", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ")


@lru_cache(maxsize=2048)
def to_html(text: str) -> str:
    """HTML with MathML in it."""
    html = "".join(_breakable(part) if is_math else _prose(part) for part, is_math in _parts(text))
    # Punctuation stays on the line of the formula before it.
    return re.sub(r"</math></span>([,.;:])", r"</math>\1</span>", html)


def to_heading(text: str) -> str:
    """HTML for a table's heading, which takes no name for screen readers from MathML."""
    return f'<span role="math" aria-label="{escape(to_plain(text))}">{to_html(text)}</span>'


@lru_cache(maxsize=2048)
def to_runs(text: str) -> tuple[tuple[str, str], ...]:
    """Pieces of text, each with its style: any of "i" (italic), "_" (lowered) and "^" (raised)."""
    runs: list[tuple[str, str]] = []
    for part, is_math in _parts(text):
        for token in _TOKEN.findall(part) if is_math else [part]:
            level = token[0] if is_math and token[0] in "_^" else ""
            for piece in _TOKEN.findall(_script(token)) if level else [token]:
                style = level + ("i" if is_math and _is_symbol(piece) else "")
                piece = piece.strip('"') if is_math else piece
                if runs and runs[-1][1] == style:
                    piece = runs.pop()[0] + piece
                runs.append((piece, style))
    return tuple(run for run in runs if run[0])


def to_plain(text: str) -> str:
    """Unicode alone, for screen readers and for widgets that take no markup."""
    tables = {"_": _SUBSCRIPTS, "^": _SUPERSCRIPTS}
    return "".join(piece.translate(tables.get(style[:1], {})) for piece, style in to_runs(text))


def number(value: float, digits: int = 6) -> str:
    """A number for people: a true minus sign, and a power of ten where Python writes e."""
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".replace("inf", "∞").partition("e")
    power = str(int(exponent)).replace("-", "−").translate(_SUPERSCRIPTS) if exponent else ""
    return mantissa.replace("-", "−") + (power and f"·10{power}")


def at_least(bound: float, digits: int = 6) -> str:
    """A lower bound, which still holds as it is printed."""
    return number(rounded_down(bound, digits), digits)


def at_most(bound: float, digits: int = 6) -> str:
    """An upper bound, which still holds as it is printed."""
    return number(rounded_up(bound, digits), digits)


def vector(values: Collection[float], digits: int = 8, most: int = 12) -> str:
    rest = ", …" if len(values) > most else ""
    return f"({', '.join(number(value, digits) for value in islice(values, most))}{rest})"


def _parts(text: str) -> Iterator[tuple[str, bool]]:
    return ((part, index % 2 == 1) for index, part in enumerate(text.split("$")) if part)


def _prose(text: str) -> str:
    return re.sub("«([^»]+)»", r'<span data-slot="\1"></span>', escape(text, quote=False))


def _breakable(formula: str) -> str:
    """Return the formula as MathML, cut after each entry of a long vector so that a line can break there."""
    cut = _LONG_VECTOR.sub(lambda vector: vector[0].replace(", ", ",$"), formula)
    return " ".join(map(_math, cut.split("$")))


def _math(formula: str) -> str:
    # Browsers do not break a line inside <math>, so each relation starts a new one.
    pieces = re.split(f" (?=[{_RELATIONS}] )", formula)
    maths = "<wbr>".join(f"<math>{_row(piece)}</math>" for piece in pieces)
    return f'<span class="ld-math">{maths}</span>'


def _row(formula: str, tight: bool = False) -> str:
    atoms: list[list[str]] = []  # each is a base, a subscript and a superscript
    previous = "("
    for token in _TOKEN.findall(formula):
        if token[0] in "_^" and atoms:
            atoms[-1]["_^".index(token[0]) + 1] = _row(_script(token), tight=True)
        elif token != " ":
            is_sign = token == "−" and previous in "(," + _RELATIONS
            atoms.append([_atom(token, tight or is_sign), "", ""])
            previous = token
    return "".join(_with_scripts(*atom) for atom in atoms)


def _with_scripts(base: str, sub: str, sup: str) -> str:
    if not (sub or sup):
        return base
    # Scripts hang from the top and the bottom of the base's box, and are then moved by amounts that only a
    # font for mathematics gives rightly. Those scale with the outer element's size, so it is made small.
    tag = f"m{'sub' if sub else ''}{'sup' if sup else ''}"
    # A script is 74% of its base. Its box needs some height, or WebKit does not paint it.
    scripts = (sub and _box(sub, 296, 0.3, 0)) + (sup and _box(sup, 296, 0.7, 0))
    return f'<{tag} style="font-size:25%">{_box(base, 400, 0.42, 0.19)}{scripts}</{tag}>'


def _box(content: str, percent: int, height: float, depth: float) -> str:
    return f'<mpadded style="font-size:{percent}%" height="{height}em" depth="{depth}em">{content}</mpadded>'


def _atom(token: str, tight: bool) -> str:
    if token[0] == "«":
        return f'<mn data-slot="{token[1:-1]}"></mn>'
    if token[0] == '"':
        return f"<mtext>{escape(token[1:-1]).replace(' ', '&nbsp;')}</mtext>"
    if _is_symbol(token):
        # Left alone, a letter is swapped for a mathematical italic, which text fonts lack. CSS slants it.
        return f'<mi mathvariant="normal">{token}</mi>'
    if token[0].isdigit():
        return f"<mn>{token}</mn>"
    space = 0 if tight else 0.28 if token in _RELATIONS else 0.2 if token in _OPERATORS else 0
    after = 0.2 if token in ",:" else space
    return f'<mo stretchy="false" lspace="{space}em" rspace="{after}em">{escape(token)}</mo>'


def _script(token: str) -> str:
    return token[2:-1] if token[1:2] == "[" else token[1:]


def _is_symbol(token: str) -> bool:
    return token[0].isalpha() and len(token.rstrip("′")) == 1
