"""A grid as a table: the rows get their roles, then the columns, and only then are numbers taken."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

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
from leastdist.io.read.constraint_lines import unread_lines
from leastdist.io.read.grid.blocks import GIVES_P, split_blocks, take_p
from leastdist.io.read.grid.cells import Grid, Row, column_letters, count_numbers, has_word, is_name
from leastdist.io.read.grid.columns import Column, decide_columns, left_hand_side
from leastdist.io.read.grid.roles import CHOSEN, NUMBERS, Decision, Decisions, Layout, Note, Role, notes_on
from leastdist.io.read.grid.rows import MAX_TITLES, decide_comments, decide_rows
from leastdist.io.read.grid.summaries import summary_columns, summary_rows
from leastdist.io.read.table import Table
from leastdist.numerics.arrays import Array

MAX_FAULTS = 100  # described one by one; past them, a column is given up
_REMARKS_HEADING = re.compile("note|comment|remark|name$|label$", re.IGNORECASE)
_DECIMAL, _THOUSANDS, _UNKNOWN = SeparatorMeaning
_NOTES_ON_MARKS = {
    Separators(_DECIMAL, _UNKNOWN): Note("Commas in numbers are decimal commas."),
    Separators(_DECIMAL, _THOUSANDS): Note(
        "Commas in numbers are decimal commas, and points group thousands."
    ),
    Separators(_THOUSANDS, _DECIMAL): Note("Commas in numbers group thousands."),
    Separators(_UNKNOWN, _UNKNOWN): Note("Both points and commas were read as decimal marks.", True),
}


def read_grid(grid: Grid, chosen: Mapping[int, Role] | None = None) -> Table:
    """`chosen` has the user's roles for rows, by line. A fault is kept, since a role may mend it."""
    decided = {line: Decision(role, CHOSEN) for line, role in (chosen or {}).items()}
    try:
        table = _read(grid, decided)
    except InputError as error:
        table = Table(np.empty((0, 0)), layout=Layout(grid, decided), fault=str(error))
    if grid.sheet is None:
        return table
    sheet = f"Sheet {quoted(grid.sheet)}: "
    faults = {j: sheet + fault for j, fault in table.faults.items()}
    return replace(table, faults=faults, fault=table.fault and sheet + table.fault)


def with_rows(table: Table, chosen: Mapping[int, Role]) -> Table:
    """The same source, read again with these roles for its rows."""
    if table.layout is None or not chosen:
        return table
    fresh = read_grid(table.layout.grid, chosen)
    of_source = ("notes", "warnings", "sheets", "sheet", "kind", "b_sheet")
    return replace(fresh, **{name: getattr(table, name) for name in of_source})


def _read(grid: Grid, decided: Decisions) -> Table:
    ends = [row for row in (*grid.rows[:MAX_TITLES], *grid.rows[-MAX_TITLES:]) if row.line not in decided]
    notes = [Note(text, True) for text in unread_lines((grid.line_name(row.line), row.text) for row in ends)]
    decide_comments(grid, decided)
    rows = _having(grid.rows, decided, Role.A, Role.B)
    p, p_line = take_p(grid, rows, decided) or (None, 0)
    rows = split_blocks(grid, rows, decided)
    b_rows, b_part = _having(rows, decided, Role.B), None
    if b_rows:
        own = {row.line: NUMBERS for row in b_rows if decided[row.line].reason == CHOSEN}
        try:
            b_part = _table(replace(grid, rows=b_rows, comments={}), b_rows, own)
        except InputError as error:
            raise InputError(f"In b: {error}") from None
        decided.update({line: decision for line, decision in own.items() if decision.role is not Role.A})
    table = _table(grid, _having(rows, decided, Role.A), decided)
    assert table.layout
    if p and decided.get(p_line, NUMBERS) != GIVES_P:
        notes.append(Note(f"{grid.line_name(p_line).capitalize()} gives p."))
    layout = replace(table.layout, notes=[*table.layout.notes, *notes])
    return replace(table, p=p, b_rows=b_part, layout=layout)


def _having(rows: Sequence[Row], decided: Decisions, *roles: Role) -> list[Row]:
    return [row for row in rows if decided.get(row.line, NUMBERS).role in roles]


def _table(grid: Grid, rows: Sequence[Row], decided: Decisions) -> Table:
    headings = decide_rows(grid, rows, decided)
    if not (body := _having(rows, decided, Role.A)):
        raise InputError("Every row of numbers is hidden or left out.")
    summary_lines = set()
    for is_first_look in (True, False):  # without their summaries, the columns may look different
        positions, names, columns = _columns(body, headings)
        roles = decide_columns(grid, names, columns, positions)
        used = [j for j in range(len(names)) if roles.get(j, NUMBERS).role is Role.A]
        text = "\n".join("\n".join(columns[j]) for j in used)
        separators = separators_of(text)
        values = np.empty((len(body), len(columns)), order="F")
        for j, column in enumerate(columns):
            values[:, j] = _numbers(column, separators)
        for i, decision in (summary_rows(body, values, used) if is_first_look else {}).items():
            decided.setdefault(body[i].line, decision)
            summary_lines.add(body[i].line)
        if len(body := _having(body, decided, Role.A)) == len(values):
            break
    roles |= left_hand_side(grid, names, columns, positions, values, used)
    # A row that may be a summary, but was kept, would hide a column of totals.
    doubtful = [i for i, row in enumerate(body) if row.line in summary_lines]
    sure_rows = np.delete(values, doubtful, axis=0) if 0 < len(doubtful) < len(body) - 1 else values
    in_a = [j for j in used if roles.get(j, NUMBERS).role is Role.A]
    roles |= summary_columns(names, columns, sure_rows, in_a)

    holes = np.isnan(values)
    bad = sorted((int(holes[:, j].argmax()), j) for j in np.flatnonzero(holes.any(axis=0)).tolist())
    usual = _usual_length(grid, body, headings) if bad else 0
    described = {*[j for _, j in bad if j not in roles][:MAX_FAULTS], *[j for _, j in bad][:MAX_FAULTS]}
    faults = {
        j: _fault(grid, body, (i, j), positions[j], separators, usual, any(names))
        if j in described
        else f"Row {i + 1}, column {j + 1} is not a number."
        for i, j in bad
    }
    notes = notes_on(decided, grid.line_name)
    notes += [_NOTES_ON_MARKS[separators]] if separators in _NOTES_ON_MARKS else []
    notes += _doubt_about_points(grid, text, separators)
    zero = {positions[j] for j in used if j not in roles and not values[:, j].any()}
    for position, formulas in grid.formulas.items():
        if len(formulas) >= len(body) and (position in zero or position not in positions):
            doubt = f"The formulas in column {column_letters(position)} all give 0 or nothing."
            notes.append(Note(f"{doubt} They may never have been computed.", True))
    if gaps := positions[-1] - positions[0] + 1 - len(positions):
        notes.append(Note(f"Skipped {gaps} empty column{'s' * (gaps > 1)} inside the table."))
    layout = Layout(grid, decided, body, positions, notes, [(body[i].line, positions[j]) for i, j in bad])
    return Table(values, tuple(names) if any(names) else (), faults=faults, roles=roles, layout=layout)


def _columns(body: Sequence[Row], headings: list[str]) -> tuple[list[int], list[str], list[Column]]:
    """The columns that are not blank: their positions, headings and cells."""
    check_entries(len(body) * max(len(headings), *(len(row.cells) for row in body)), "The table")
    cells = zip_longest(*(row.cells for row in body), fillvalue="")
    found = [(name or "", column or ("",) * len(body)) for name, column in zip_longest(headings, cells)]
    kept = [j for j, (name, column) in enumerate(found) if any(column) or _wants_numbers(name)]
    if len(body) == 1 and not headings:  # in a single row, a gap cannot be told from a hole
        kept = list(range(kept[0], kept[-1] + 1))
    return kept, [found[j][0] for j in kept], [found[j][1] for j in kept]


def _wants_numbers(heading: str) -> bool:
    return bool(heading) and not _REMARKS_HEADING.match(heading) and heading.rstrip(" =:") != "A"


def _numbers(column: Column, separators: Separators) -> Array:
    """NaN stands for a cell that is not a number, and for all that follow too many of those."""
    if (quick := plain_floats(column, separators)) is not None:
        return quick
    values, faults = np.full(len(column), np.nan), 0
    known: dict[str, float] = {}
    for i, cell in enumerate(column):
        if cell not in known:
            try:
                known[cell] = parse_number(cell, "", separators)
            except InputError:
                known[cell], faults = np.nan, faults + 1
                if faults > MAX_FAULTS or faults == i + 1 > 2:
                    break
        values[i] = known[cell]
    return values


def _doubt_about_points(grid: Grid, text: str, separators: Separators) -> list[Note]:
    """Beside semicolons 3.000 is mostly three thousand, unless another cell shows decimal points."""
    if separators != Separators() or grid.separator not in (";", "\t") or "." not in text:
        return []
    grouped = r"[+−-]?[1-9]\d{0,2}\.\d{3}$"
    found = re.search(f"(?m)^{grouped}", text)
    if not found or re.search(rf"(?m)^(?!{grouped})[^.\n]*+\.", text):
        return []
    if grid.separator == "\t" and not re.search(r"(?m)^-?\d{3}$", text):
        return []
    doubt = f"The point in {quoted(found[0])} was read as a decimal point."
    return [Note(f"{doubt} If it groups thousands, remove it.", True)]


def _usual_length(grid: Grid, body: Sequence[Row], headings: list[str]) -> int:
    """How many cells a row should have. Between equally common lengths, the shorter row is at fault."""
    lengths = Counter(len(row.cells) for row in body[:1000])
    if len(headings) in lengths and _wants_numbers(headings[-1]):
        return len(headings)
    return (
        max(lengths) if grid.is_rectangular and not headings else max(lengths, key=lambda n: (lengths[n], n))
    )


def _fault(
    grid: Grid,
    body: Sequence[Row],
    index: tuple[int, int],
    position: int,
    separators: Separators,
    usual: int,
    has_names: bool,
) -> str:
    i, j = index
    if position >= usual:  # the hole may be only the other side of a row too long
        i = next((k for k, row in enumerate(body) if len(row.cells) > usual), i)
    row = body[i]
    cell, count = row.cells[position] if position < len(row.cells) else "", len(row.cells)
    if count != usual and not grid.sheet and (not cell or is_number(cell) or position >= usual):
        sound = [k for k, other in enumerate(body[:1000]) if len(other.cells) == usual]
        return (
            f"{grid.place(row, i)} has {count} {'entry' if count == 1 else 'entries'}, but "
            f"{'other rows have' if sound[1:] else f'row {sound[0] + 1} has'} {usual}. "
            f"Look for a gap, a stray separator, or a label that needs double quotes: {quoted(row.text)}."
        )
    place = grid.place(row, i, j, position)
    try:
        parse_number(cell, place, separators)
    except InputError as error:
        is_wordy = (is_name(cell) and has_word(cell)) or not count_numbers(row)
        if i or has_names or not is_wordy:
            return str(error)
        line = grid.line_name(row.line)
        return (
            f"{error} If {line} holds the headings or a title, "
            f'say so in the importer or by roles "{line}=names" or "{line}=title".'
        )
    return f"{place} is {quoted(cell)}, but other rows have nothing in that column."
