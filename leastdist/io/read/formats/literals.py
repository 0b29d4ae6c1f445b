"""Array literals of MATLAB, Python and NumPy. They are parsed, never evaluated."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import MAX_LINES, check_count, check_depth, check_entries
from leastdist.io.numbers import is_number, quoted
from leastdist.io.read.variables import UnknownValue, matrix_from_cells
from leastdist.numerics.arrays import Array

GROUP = "\0"  # stands for a bracketed group in an outline
JOINED = "\v"  # stands for the end of a line that is continued

_BRACKET = re.compile(r"[\[\](){}]")
_CLOSING = dict(zip("[({", "])}", strict=True))
_WRAPPER = r"(?:\w+\.)*+(?:array|asarray|asmatrix|matrix|mat|tensor|Matrix|double|sparse|full|float|float64)"
_VALUE = re.compile(
    rf"(?P<sign>[+-]?) *+(?:(?P<call>{_WRAPPER} *+)?{GROUP}|(?P<name>[A-Za-z_]\w*+))"
    rf"(?P<suffixes>(?: *+(?:\.?['’]|\.T\b|(?:\.\w+)?{GROUP}))*+)"
)
_HARMLESS_SUFFIX = re.compile(
    r"\.astype\((?:np\.|numpy\.)?(?:float|float64|double)\)|\.copy\(\)|\.tolist\(\)"
)
_OPERATION = re.compile(r"[A-Za-z]\w*+(?: *+[-+/]|\.[A-Za-z])|[*\\@^:]")
_SIGN_AFTER_NUMBER = re.compile(r" (?<=[\d.] ) *+[-+][\d.]++( *+,)?")
_DTYPE = re.compile(r"(?:, *+(?:dtype *+= *+)?['\"]?(?:\w+\.)?(float|double|u?int|object)\w*+['\"]?)?,?")


def outline(text: str) -> tuple[str, list[str]]:
    """The text with each outermost bracketed group replaced by GROUP, and those groups."""
    pieces: list[str] = []
    groups: list[str] = []
    opened: list[re.Match[str]] = []
    done = 0
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in _CLOSING:
            opened.append(bracket)
            check_depth(len(opened), "The code")
        elif not opened or _CLOSING[opened[-1][0]] != bracket[0]:
            raise InputError(
                f"The {bracket[0]} in line {1 + lines_in(text[: bracket.start()])} has no partner."
            )
        else:
            start = opened.pop().start()
            if not opened:
                pieces.append(text[done:start])
                groups.append(text[start : bracket.end()])
                done = bracket.end()
    if opened:
        line = 1 + lines_in(text[: opened[-1].start()])
        raise InputError(
            f"The {opened[-1][0]} in line {line} is never closed, or a comment hides its partner."
        )
    return GROUP.join([*pieces, text[done:]]), groups


def with_groups(shape: str, groups: Iterator[str]) -> str:
    """Return the text of an outline, which takes as many of the groups as it needs."""
    return re.sub(GROUP, lambda _: next(groups), shape)


def first_group(text: str) -> str:
    """Return the text up to the partner of the bracket with which it begins."""
    depth = 0
    for bracket in _BRACKET.finditer(text):
        depth += 1 if bracket[0] in _CLOSING else -1
        if not depth:
            return text[: bracket.end()]
    return text


def lines_in(text: str) -> int:
    return text.count("\n") + text.count(JOINED)


def check_size(text: str) -> None:
    """Count the entries and brackets without making an object of each."""
    codes = np.frombuffer(f" {text}".encode(), np.uint8)
    filled = codes > ord(" ")
    for separator in b",;&[]()":
        filled &= codes != separator
    words = int(np.count_nonzero(filled[1:] > filled[:-1]))
    check_entries(max(words, *map(text.count, ",;&")), "The text")
    check_count(sum(map(text.count, "[({")), MAX_LINES, "brackets", "The text")


def parse_value(
    shape: str, groups: list[str], name: str, known: Callable[[str], Array | None], is_vector: bool
) -> Array:
    """The array that an outline stands for. `known` looks up an earlier variable."""
    value = _VALUE.fullmatch(shape.strip())
    if not value:
        if groups or (_OPERATION.search(shape[:200]) and not is_number(shape)):
            raise needs_evaluating(name, shape, groups)
        return matrix_from_cells([[shape.strip()]], name)
    remaining = iter(groups)
    if value["name"]:
        array = known(value["name"])
        if array is None:
            raise needs_evaluating(name, shape, groups)
    elif value["call"]:
        array = _argument(next(remaining)[1:-1], name, known, is_vector)
    else:
        array = _literal(next(remaining), name, is_vector)
    for suffix in re.findall(rf"\.?['’]|\.T\b|(?:\.\w+)?{GROUP}", value["suffixes"]):
        if suffix.endswith(GROUP):
            suffix = suffix[:-1] + re.sub(r"\s", "", next(remaining))
        changed = _with_suffix(array, suffix)
        if changed is None:
            raise needs_evaluating(name, shape, groups)
        array = changed
    return -array if value["sign"] == "-" else array


def _argument(text: str, name: str, known: Callable[[str], Array | None], is_vector: bool) -> Array:
    shape, groups = outline(text)
    first, comma, options = shape.partition(",")
    dtype = _DTYPE.fullmatch(" ".join((comma + options).split()))
    if groups:
        _refuse_arithmetic(groups[0], name)
    array = parse_value(first, groups[: first.count(GROUP)], name, known, is_vector)
    if not dtype or ("int" in (dtype[1] or "") and (array % 1).any()):
        raise needs_evaluating(name, shape, groups)
    return array


def _with_suffix(array: Array, suffix: str) -> Array | None:
    if suffix in ("'", ".'", "’", ".’", ".T", ".transpose()"):
        return array.T
    if _HARMLESS_SUFFIX.fullmatch(suffix):
        return array
    if suffix in ("(:)", "[:,None]", "[:,np.newaxis]", ".ravel()", ".flatten()") and 1 in array.shape:
        return array.reshape(-1, 1)
    if sizes := re.fullmatch(r"\.reshape\([(\[]?(-1|\d{1,8}),(-1|\d{1,8})[)\]]?\)", suffix):
        try:
            return array.reshape(int(sizes[1]), int(sizes[2]))
        except ValueError:
            return None
    return None


def _literal(group: str, name: str, is_vector: bool) -> Array:
    shape, rows = outline(group[1:-1])
    if not rows:
        # In MATLAB a line break ends a row, but a long Python list or printed vector just wraps.
        wraps = group[0] != "[" or (is_vector and ";" not in shape)
        texts = [shape] if wraps and ";" not in shape else re.split("[;\n]", shape)
        return matrix_from_cells([cells for text in texts if (cells := _cells(text))], name)
    if "..." in shape:
        raise InputError(f"Rows of {name} were left out when it was printed. Save the whole array to a file.")
    if re.sub(rf"[\s,;]++|(?:{_WRAPPER})?{GROUP}", "", shape):
        raise needs_evaluating(name, group[0] + shape + group[-1], rows)
    if ";" not in shape:
        _refuse_arithmetic(group, name)
    if re.search(f"{GROUP} ++{GROUP}", shape) and "," in rows[0] and "," not in shape:
        raise InputError(
            f"{name} has lists side by side, which Julia reads as columns and MATLAB as one row. "
            "Write it row by row, as in [1 0; 1 2] or [[1, 0], [1, 2]]."
        )
    rows = [row[1:-1].strip() if row.startswith("([") else row for row in rows]
    if len(rows) == 1 and group[0] == "(":
        return _literal(rows[0], name, is_vector)
    for i, row in enumerate(rows, 1):
        if _BRACKET.search(row, 1, len(row) - 1) or ";" in row:
            raise InputError(f"Row {i} of {name} is {quoted(row)}, but it must be a plain list of numbers.")
    return matrix_from_cells([_cells(row[1:-1]) for row in rows], name)


def _refuse_arithmetic(group: str, name: str) -> None:
    """In Python's [1, 2 -1] the last entry is a difference. In MATLAB's it is two entries."""
    for gap in _SIGN_AFTER_NUMBER.finditer(group) if "," in group else ():
        start = re.search(r"(, *+)?-?([\w.]*+)$", group[max(0, gap.start() - 40) : gap.start()])
        if start and (start[1] or gap[1]):
            raise UnknownValue(
                f"{name} has {quoted(start[0].lstrip(',') + gap[0].rstrip(','))}, which Python would compute "
                "as one entry. Write out the number, or put a comma between the two."
            )


def _cells(row: str) -> list[str]:
    row = row.strip().removesuffix(",")
    if "/" in row:
        row = re.sub(r"(?<=\S) {0,9}/ {0,9}", "/", row)
    if "," not in row:
        return row.split()
    if "- " in row or "+ " in row:  # straight after a comma, these can only be signs
        row = re.sub(r"(?:^|(?<=,))\s*+([+-]) ", r"\1", row)
    # An empty piece between commas is a hole, and must stay to be reported.
    return [cell for piece in row.split(",") for cell in piece.split() or [""]]


def needs_evaluating(name: str, shape: str, groups: list[str]) -> InputError:
    """Return the error for a value that only running the code would give."""
    text = with_groups(shape, (group if len(group) < 16 else f"{group[0]}…{group[-1]}" for group in groups))
    return UnknownValue(
        f"{name} is {quoted(text)}, which would have to be computed. "
        "Code is read but never run, so write out the numbers."
    )
