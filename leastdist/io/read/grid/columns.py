"""Which columns hold labels, dates, counters or remarks, and which the numbers of A and b."""

import re
from collections.abc import Sequence

import numpy as np

from leastdist.io.numbers import is_number, quoted
from leastdist.io.read.grid.cells import (
    FULL_DATE,
    Grid,
    are_dates,
    counts_up,
    has_word,
    is_b_heading,
    is_name,
    is_symbol,
)
from leastdist.io.read.grid.roles import NUMBERS, Decision, Decisions, Role
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array

Column = Sequence[str]

SIGNS = ("=", ">=", "≥", "|")
# A heading never decides alone: it only says what a column of whole numbers, or of dates, may be for.
_KEY_HEADING = re.compile(
    r"(?:.*[ _.-])?(?i:id)|.*[a-z]I[Dd]|index|[Nn]o"
    r"|(?i:idx|#|№|no\.|nr\.?|row|obs|sample|unnamed: \d+|\.\.\.1|level_0)"
)
_COUNTER_HEADING = re.compile(
    r"(?:.*[ _.-])?(?:index|n[or°º]|num|number|#|code)\.?|student|subject|patient|zip", re.IGNORECASE
)
_DATE_HEADING = re.compile(
    r"\b(?:(?P<date>date|datum|fecha)|day|month|monat|when|(?P<span>time(?:stamp)?|period))\b", re.IGNORECASE
)
_MAY_IDENTIFY = Decision(Role.A, "it may only identify the rows", True)
_DAY_OR_FRACTION = re.compile(r"\d\d?/\d\d|\d\d/\d")
_SERIAL = re.compile(r"[2-6]\d{4}(?:[.,]\d+)?")
_AMOUNT = re.compile(
    r"[^\W\d_]{1,3}[.$]? ?-?\d[\d,.' ]*[.,]\d+|(?:[A-Z]{3} |(?:R[sMp$]?|[Kk]r|Fr|zł)\.? ?)-?\d+"
)


def decide_columns(
    grid: Grid, names: list[str], columns: Sequence[Column], positions: list[int]
) -> Decisions:
    """The columns that are not plain numbers, by their index."""
    decided: Decisions = {}
    has_b = any(map(is_b_heading, names))
    last_unnamed = max((j for j, name in enumerate(names) if not name), default=-1) if any(names) else -1
    leading = 0  # the first column that is still taken for numbers
    for j, (name, column) in enumerate(zip(names, columns, strict=True)):
        decision: Decision | None
        if is_b_heading(name):
            continue
        if positions[j] in grid.hidden_columns:
            decision = Decision(Role.LEFT_OUT, "it is hidden in the sheet", True)
        elif column[0] in SIGNS and len(set(column)) == 1:
            decision = Decision(Role.LEFT_OUT, f"it holds only {quoted(column[0])}")
        elif decision := _dates(column, name, in_sheet=bool(grid.sheet), is_leading=j == leading):
            pass
        elif _is_text(column, name, is_first=j == 0):
            decision = _text(column, name, j == leading, would_be_b=j == len(names) - 1 and not has_b)
        elif j == leading == 1 and grid.split_at_spaces and len(names) > 3 and _ends_label(*columns[:2]):
            label = quoted(f"{columns[0][0]} {column[0]}")
            decided[j], leading = Decision(Role.LABELS, f"it seems to end labels such as {label}", True), 2
            continue
        elif j < len(names) - 1 and _is_code(column, name, columns[-1]):
            decision = Decision(Role.LABELS, f"it holds codes, such as {quoted(min(column))}", True)
        elif len(column) > 1 or j == leading:
            decision = _counter(column, name, j == last_unnamed, j == leading, len(names) - len(decided) - 1)
            if (
                not decision
                and not is_symbol(name)
                and _is_identifier(column, columns[j - 1], j == len(names) - 1)
            ):
                decision = _MAY_IDENTIFY
        if decision:
            if decision.role is Role.LABELS:  # only one column names the rows, and it stands in front
                is_free = j < 2 and all(column) and decided.get(0, NUMBERS).role is not Role.LABELS
                decision = decision if is_free else decision._replace(role=Role.LEFT_OUT)
            decided[j] = decision
            leading += j == leading and decision.role is not Role.A
    return decided


def _dates(column: Column, name: str, in_sheet: bool, is_leading: bool) -> Decision | None:
    heading = _DATE_HEADING.search(name.replace("_", " "))
    if are_dates(column, headed_so=bool(heading and not heading["span"])):
        # A spreadsheet turns 1/2 into a date, so its dates are sure only under a heading that says so.
        is_sure = (heading or not in_sheet) and FULL_DATE.fullmatch(max(column)) and not is_symbol(name)
        return _labels("dates", column, not is_sure)
    if heading and heading["date"] and all(map(_SERIAL.fullmatch, column)):
        return Decision(Role.LEFT_OUT, "it holds dates, as a spreadsheet counts its days", True)
    if is_leading and has_word(name) and all(map(_DAY_OR_FRACTION.fullmatch, column)):
        return Decision(Role.A, f"it may hold dates: {quoted(column[0])} was read as a fraction", True)
    return None


def _is_text(column: Column, name: str, is_first: bool) -> bool:
    words = sum(has_word(cell) and is_name(cell) for cell in column[:50])
    if (is_first or name) and 2 * words > len(column[:50]):
        return not any(map(is_number, column))
    if not any(column) or not all(is_name(cell) or re.match(r"#\d", cell) for cell in column if cell):
        return False
    if is_first:  # but a lone l or O is a mistyped digit
        return bool(name) or not set(column) <= {"l", "I", "O", "o", ""}
    return len(column) > 1 and (bool(name) or all(has_word(cell) for cell in column if cell))


def _text(column: Column, name: str, is_leading: bool, would_be_b: bool) -> Decision | None:
    cells = [cell for cell in column[:50] if cell]
    if cells and all(map(_AMOUNT.fullmatch, cells)) and not counts_up([cell[1:] for cell in cells]):
        # As the last column it stays, to be refused, since another would take b's place.
        return None if would_be_b else _labels("text", column, is_doubtful=True)
    numbered = [cell for cell in cells if not re.fullmatch(r"[A-Z][a-z]{2,} \d+", cell)]  # unlike Site 3
    has_digits = 2 * sum(any(map(str.isdigit, cell)) for cell in numbered) > len(cells)
    return _labels("text", column, not is_leading and (has_digits or is_symbol(name)))


def _labels(what: str, column: Column, is_doubtful: bool) -> Decision:
    doubt = f", such as {quoted(next(filter(None, column)))}, where numbers may be meant"
    return Decision(Role.LABELS, f"it holds {what}{doubt * is_doubtful}", is_doubtful)


def _ends_label(words: Column, column: Column) -> bool:
    """Spaces part `Site 3` into a word that all rows share, and a number that none do."""
    return len(set(words)) == 1 < len(column) == len(set(column)) and all(map(str.isdecimal, column))


def _is_code(column: Column, name: str, last: Column) -> bool:
    """No measurement is written 007, except a time, or in a file that pads every number."""
    if is_symbol(name) or _DATE_HEADING.search(name) or name.lower() in ("hour", "minute", "week"):
        return False
    return _is_padded(column) and not _is_padded(last) and len(set(column)) > 1


def _is_padded(column: Column) -> bool:
    return any(cell[:1] == "0" and cell[1:] for cell in column[:1000]) and all(map(str.isdecimal, column))


def _is_identifier(column: Column, neighbour: Column, is_last: bool) -> bool:
    """Long whole numbers of one length, all different and not round, beside numbers of another kind."""
    shortest = 8 if is_last else 6  # b is often a price
    is_long, is_neighbour_long = (
        all(cell.isdecimal() and len(cell) == len(cells[0]) >= shortest for cell in cells)
        for cells in (column, neighbour)
    )
    is_distinct = is_long and len(set(column)) == len(column) > 2
    return is_distinct and not is_neighbour_long and any(cell[-1] != "0" for cell in column)


def _counter(column: Column, name: str, is_unnamed: bool, is_leading: bool, others: int) -> Decision | None:
    """1, 2, 3… may also be the times of a fit, so such a column stays unless its heading agrees."""
    if not others or not all(cell.isdecimal() and len(cell) < 16 for cell in column):
        return None
    numbers = sorted(map(int, column))
    is_distinct = len(set(numbers)) == len(numbers)
    counts = (
        is_distinct and numbers[-1] - numbers[0] == len(numbers) - 1 and (len(numbers) > 1 or numbers[0] < 2)
    )
    if is_leading and (is_unnamed or _KEY_HEADING.fullmatch(name)) and (counts or numbers[0] < numbers[-1]):
        is_index = counts_up(column) and (is_unnamed or name.startswith("Unnamed"))  # of pandas or R
        return Decision(
            Role.LEFT_OUT, f"it {'numbers' if counts else 'seems to identify'} the rows", not is_index
        )
    if _KEY_HEADING.fullmatch(name) or _COUNTER_HEADING.fullmatch(name):
        is_dense = (
            is_distinct and numbers[-1] - numbers[0] < 2 * len(numbers) and list(map(int, column)) == numbers
        )
        if (counts or (is_dense and len(numbers) > 1)) if is_leading else (others > 1 and counts_up(column)):
            return Decision(Role.LEFT_OUT, "it numbers the rows", True)
        is_key = re.search("(?i)id$", name) or (is_leading and not name.isupper())
        if is_key and is_distinct and len(numbers) > 1:
            return _MAY_IDENTIFY
    is_variable = is_symbol(name) and name.lower() not in "ijkn"
    fewest = 3 if name and is_leading else 5
    is_suspect = others > 1 and len(column) >= fewest and not is_variable and (name or is_leading)
    if is_suspect and counts_up(column, None):
        return Decision(Role.A, "it counts the rows", True)
    return None


def left_hand_side(
    grid: Grid,
    names: list[str],
    columns: Sequence[Column],
    positions: list[int],
    values: Array,
    used: list[int],
) -> Decisions:
    """A sheet for Excel's Solver has Ax, for some trial x, between A and the sign."""
    for k, j in enumerate(used[1:-1], 1):
        formulas = grid.formulas.get(positions[j], ())
        is_computed = 2 * len(formulas) > len(values)
        is_product = is_computed and any(re.match("(?i)(?:of:=)?(?:SUMPRODUCT|MMULT)", f) for f in formulas)
        if not is_product and columns[j + 1][0] in SIGNS[:3] and not is_symbol(names[j]):
            is_product = (
                is_computed
                or names[j].upper() == "LHS"
                or (bool(names[j]) and _is_combination(values[:200, used[: k + 1]]))
            )
        if is_product and not is_b_heading(names[j]):
            return {j: Decision(Role.LEFT_OUT, "it is computed from the columns before it, like Ax", True)}
    return {}


def _is_combination(values: Array) -> bool:
    """Whether the last column follows from the others, as it need not with more rows than those."""
    scale = np.abs(values).max()
    if not 0 < scale < np.inf or (len(values) < values.shape[1] and values[:, -1].any()):
        return False
    A, last = values[:, :-1] / scale, values[:, -1] / scale
    return bool(np.abs(A @ np.linalg.lstsq(A, last)[0] - last).max() <= tolerances.SUMMARY_EXACT)
