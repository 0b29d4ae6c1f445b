"""A grid holds one table, or A and b in blocks under their names, and perhaps a line that gives p."""

import re
from dataclasses import replace

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import MAX_VARIABLES
from leastdist.io.numbers import parse_exponent, parse_number
from leastdist.io.read.grid.cells import Grid, Row, is_name, make_row
from leastdist.io.read.grid.columns import grid_table
from leastdist.io.read.table import Table
from leastdist.io.read.variables import Variables, variables_table
from leastdist.numerics.arrays import Array

SEARCHED_ROWS = 50  # at each end, for p
_GIVES_P = re.compile(r"p ?[=:] ?([\d.,/]+|inf|infinity|∞);?", re.IGNORECASE)
_BLOCK_NAME = re.compile(r"(?:(?i:matrix|vector) )?([A-Za-z]\w{0,30}) ?([=:]?)")


def read_grid(grid: Grid) -> Table:
    grid, p, notes = _take_p(grid)
    starts = _block_starts(grid)
    table = variables_table(_blocks(grid, starts)) if starts else grid_table(grid)
    return replace(table, p=p or table.p, notes=(*table.notes, *notes))


def _take_p(grid: Grid) -> tuple[Grid, float | None, list[str]]:
    rows = list(grid.rows)
    found = [
        (f"line {line}", given[1])
        for line, text in grid.comments
        if (given := _GIVES_P.fullmatch(text.strip()))
    ]
    ends = {*range(len(rows))[:SEARCHED_ROWS], *range(len(rows))[-SEARCHED_ROWS:]}
    labelled = sum(is_name(rows[i].filled[0]) for i in ends) > max(2, len(ends) - 1)
    for i in sorted(ends):
        line, cells = rows[i]
        for j in range(max(0, len(cells) - 3), len(cells)):
            text = " ".join(cells[j:]) if cells[j] and not any(cells[:j][-1:]) else ""
            # With no sign, `p 3` could also be a labelled row.
            if given := _GIVES_P.fullmatch(text if labelled else re.sub(r"^p (?![=:])", "p=", text)):
                found.append((grid.line_name(rows[i]), given[1]))
                rows[i] = make_row(line, cells[:j])
                break
    if not found:
        return grid, None, []
    if len({text for _, text in found}) > 1:
        raise InputError(f"p is given more than once, in {found[0][0]} and {found[-1][0]}. Keep one.")
    place, text = found[0]
    return (
        replace(grid, rows=[row for row in rows if row.cells]),
        parse_exponent(text),
        [f"{place.capitalize()} gives p."],
    )


def _block_starts(grid: Grid) -> dict[int, tuple[str, Row]]:
    """By row: the name of the block that starts there, and what else the row holds."""
    starts: dict[int, tuple[str, Row]] = {}
    for i, row in enumerate(grid.rows):
        if (
            len(starts) <= MAX_VARIABLES
            and (row.cells[0][:1].isalpha() or not row.cells[0])
            and (start := _block_start(row))
        ):
            starts[i] = start
    names = {name.lower() for name, _ in starts.values()}
    return starts if {"a", "b"} <= names or (names and any("*" in row.text for row in grid.rows[:2])) else {}


def _block_start(row: Row) -> tuple[str, Row] | None:
    alone = _BLOCK_NAME.fullmatch(row.text) if len(row.filled) < 4 else None
    if alone and (alone[2] == "=" or alone[1] in ("A", "b")):
        return alone[1], Row(row.line, [])
    first = row.cells.index(row.filled[0])
    for end in (first + 1, first + 2):
        name, sign, rest = " ".join(row.cells[first:end]).replace("b:", "b=").partition("=")
        if sign and name.strip() in ("A", "b"):
            return name.strip(), make_row(
                row.line, [""] * (end - bool(rest)) + [rest] * bool(rest) + row.cells[end:]
            )
    return None


def _blocks(grid: Grid, starts: dict[int, tuple[str, Row]]) -> Variables:
    variables = Variables()
    for (i, (name, first)), end in zip(starts.items(), [*list(starts)[1:], len(grid.rows)], strict=True):
        rows = [first] * bool(first.cells) + list(grid.rows[i + 1 : end])
        if rows and first.cells and not grid.is_sheet and not (rows[1:] and not rows[1].cells[0]):
            rows[0] = Row(first.line, first.cells[first.cells.index(first.filled[0]) :])
        try:
            variables.give(name, _block_values(replace(grid, rows=rows, comments=()), name, variables.notes))
        except InputError as error:
            variables.give(name, InputError(f"In {name}: {error}"))
    return variables


def _block_values(grid: Grid, name: str, notes: list[str]) -> Array:
    factor = 1.0
    if grid.rows and (scale := re.fullmatch(r"(1\.0e[+-]\d\d) \*", grid.rows[0].text)):  # MATLAB's display
        factor, grid = parse_number(scale[1], "The common factor"), replace(grid, rows=grid.rows[1:])
        notes.append(
            f"{name} was multiplied by its common factor, {scale[1]}. Its printed digits are rounded."
        )
    table = grid_table(grid)
    notes += [f"In {name}: {note}" for note in table.notes]
    notes += [f"In {name}: Left out {table.title(j)}: {why}." for j, why in table.left_out.items()]
    with np.errstate(over="ignore"):
        return table.columns(table.usual_columns()) * factor
