"""The body of a grid as columns of numbers, with the labels, the index and the holes found."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from statistics import mode

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_entries
from leastdist.io.numbers import (
    SeparatorMeaning,
    Separators,
    is_number,
    parse_number,
    plain_floats,
    quoted,
    separators_of,
)
from leastdist.io.read.grid.cells import Grid, Row, counts_up, has_word, is_name
from leastdist.io.read.grid.layout import Layout, find_layout
from leastdist.io.read.table import Table, is_b_heading
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array

Column = tuple[str, ...]

MAX_FAULTS = 100  # described one by one; a table with more is refused outright
_INDEX_HEADING = re.compile(
    r"index|idx|id|#|n[or]\.?|row|obs|sample|unnamed: \d+|\.\.\.1|level_0", re.IGNORECASE
)
_REMARKS_HEADING = re.compile("note|comment|remark|name$|label$", re.IGNORECASE)


def grid_table(grid: Grid) -> Table:
    layout = find_layout(grid)
    body, notes = layout.body, list(layout.notes)
    positions, names, columns = _columns(layout, notes)
    left_out = _not_data(names, columns)
    separators = separators_of(
        "\n".join("\n".join(column) for j, column in enumerate(columns) if j not in left_out)
    )
    notes += _notes_on_marks(separators)

    values = np.full((len(body), len(columns)), np.nan, order="F")
    faults = []
    for j, column in enumerate(columns):
        if (i := _fill(values[:, j], column, separators)) is not None:
            faults.append((i, j, _fault(grid, body, i, positions[j], separators)))
            if len(faults) > MAX_FAULTS:
                raise InputError(min(faults, key=lambda fault: (fault[1] in left_out, fault))[2])
    labelled = [j for j in left_out if j < 2 and all(columns[j]) and any(map(is_name, columns[j][:50]))]
    row_names = columns[labelled[0]] if labelled else ()
    if labelled:
        left_out[labelled[0]] = "it holds the rows' names"
    if row_names and _ends_in_totals(row_names[-1], values):
        notes.append(f"Skipped the last row, {quoted(row_names[-1])}: it holds the sums of the others.")
        values, row_names = values[:-1], row_names[:-1]
    return Table(
        values,
        column_names=tuple(names) if any(names) else (),
        row_names=row_names,
        faults={j: message for _, j, message in sorted(faults)},
        left_out=left_out,
        notes=tuple(notes),
    )


def _columns(layout: Layout, notes: list[str]) -> tuple[list[int], list[str], list[Column]]:
    """The columns that are not blank: their positions, headings and cells."""
    body = layout.body
    check_entries(len(body) * max(len(layout.names), *(len(row.cells) for row in body)), "The table")
    cells = zip_longest(*(row.cells for row in body), fillvalue="")
    found = [
        (position, name or "", column or ("",) * len(body))
        for position, (name, column) in enumerate(zip_longest(layout.names, cells))
    ]
    filled = [position for position, name, column in found if any(column) or _wants_numbers(name)]
    # In a single row, a gap cannot be told from a hole.
    kept = range(filled[0], filled[-1] + 1) if len(body) == 1 and not layout.names else filled
    if gaps := sorted(set(range(filled[0], filled[-1])) - set(kept)):
        notes.append(f"Skipped {len(gaps)} empty column{'s' if gaps[1:] else ''} inside the table.")
    return list(kept), [found[j][1] for j in kept], [found[j][2] for j in kept]


def _wants_numbers(heading: str) -> bool:
    return bool(heading) and not _REMARKS_HEADING.match(heading) and heading.rstrip(" =:") != "A"


def _not_data(names: list[str], columns: list[Column]) -> dict[int, str]:
    reasons = {}
    for j, (name, column) in enumerate(zip(names, columns, strict=True)):
        if is_b_heading(name):
            continue
        if column[0] in ("=", ">=", "≥", "|") and len(set(column)) == 1:
            reasons[j] = f"it holds only {quoted(column[0])}"
        elif _is_text(column, name, first=j == 0):
            reasons[j] = "it holds text"
        elif j == len(reasons) and _is_index(column, name, all(names[j + 1 :]) and any(names)):
            reasons[j] = "it numbers the rows"
    return reasons


def _is_text(column: Column, name: str, first: bool) -> bool:
    if first and 2 * sum(is_name(cell) and has_word(cell) for cell in column[:50]) > len(column[:50]):
        return not any(map(is_number, column))
    if not any(column) or not all(is_name(cell) for cell in column if cell):
        return False
    if first:  # but a lone l or O is a mistyped digit
        return bool(name) or not set(column) <= {"l", "I", "O", "o", ""}
    return len(column) > 1 and (bool(name) or all(has_word(cell) for cell in column if cell))


def _is_index(column: Column, name: str, others_are_named: bool) -> bool:
    if not ((not name and others_are_named) or _INDEX_HEADING.fullmatch(name)):
        return False
    return counts_up(column) or (all(map(str.isdigit, column)) and len(set(column)) > 1)


def _notes_on_marks(separators: Separators) -> list[str]:
    notes = {
        Separators(
            SeparatorMeaning.DECIMAL, SeparatorMeaning.UNKNOWN
        ): "Commas in numbers are decimal commas.",
        Separators(
            SeparatorMeaning.DECIMAL, SeparatorMeaning.THOUSANDS
        ): "Commas in numbers are decimal commas, and points group thousands.",
        Separators(
            SeparatorMeaning.THOUSANDS, SeparatorMeaning.DECIMAL
        ): "Commas in numbers group thousands.",
        Separators(
            SeparatorMeaning.UNKNOWN, SeparatorMeaning.UNKNOWN
        ): "Both points and commas appear as decimal marks.",
    }
    return [notes[separators]] if separators in notes else []


def _fill(values: Array, column: Column, separators: Separators) -> int | None:
    """Read the cells into `values`, up to the first that is not a number, whose row is returned."""
    if (quick := plain_floats(column, separators)) is not None:
        values[:] = quick
        return None
    known: dict[str, float] = {}
    for i, cell in enumerate(column):
        try:
            values[i] = (
                known[cell] if cell in known else known.setdefault(cell, parse_number(cell, "", separators))
            )
        except InputError:
            return i
    return None


def _fault(grid: Grid, body: Sequence[Row], i: int, position: int, separators: Separators) -> str:
    lengths = [len(row.cells) for row in body[:1000]]
    usual = mode(lengths)
    if position >= usual and max(lengths) > usual:  # the hole is only the other side of a row too long
        i = next(k for k, row in enumerate(body) if len(row.cells) > usual)
    row = body[i]
    cell = row.cells[position] if position < len(row.cells) else ""
    if len(row.cells) != usual and not grid.is_sheet and (not cell or is_number(cell) or position >= usual):
        count = len(row.cells)
        mend = f"Column {count + 1} is empty" if count < usual else "Look for a stray separator"
        return (
            f"{grid.place(row, i)} has {count} {'entry' if count == 1 else 'entries'}, but "
            f"{'the other rows have' if lengths.count(usual) > 1 else f'row {lengths.index(usual) + 1} has'} "
            f"{usual}. {mend}: {quoted(row.text)}."
        )
    try:
        parse_number(cell, grid.place(row, i, position), separators)
    except InputError as error:
        may_be_text = row is grid.rows[0] and is_name(cell) and has_word(cell)
        return f"{error}" + (" If this is a title, begin it with #." if may_be_text else "")
    return f"{grid.place(row, i, position)} is {quoted(cell)}, but other rows have nothing in that column."


def _ends_in_totals(label: str, values: Array) -> bool:
    if len(values) < 3 or not re.fullmatch(r"(grand )?(totals?|sums?|summe):?", label, re.IGNORECASE):
        return False
    numbers = values[:, ~np.isnan(values).any(axis=0)]
    with np.errstate(all="ignore"):
        return numbers.size > 0 and np.allclose(
            numbers[:-1].sum(axis=0), numbers[-1], rtol=tolerances.TOTALS, atol=0
        )
