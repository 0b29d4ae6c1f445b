"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import openpyxl

from leastdist.errors import InputError
from leastdist.io.limits import check_entries, check_lines
from leastdist.io.numbers import cell_text, is_number, quoted
from leastdist.io.read.grid.blocks import read_grid
from leastdist.io.read.grid.cells import Grid, make_row
from leastdist.io.read.table import SheetError, Table, assemble, table_of

_UNCOMPUTED_FORMULA = re.compile(
    rb'<c (?:(?!t="str")[^<>]){0,80}+><f\b[^<>]*+(?:(?<=/)>|>[^<]*+</f>)(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(data: bytes, archive: zipfile.ZipFile, sheet: str | None) -> Table:
    """With no sheet named: the sheets A and b if both exist, else the first that holds a table."""
    books = _open(data, archive)
    visible_first = sorted(books[0].worksheets, key=lambda each: each.sheet_state != "visible")
    names = tuple(each.title for each in visible_first)
    by_name = {name.lower(): name for name in names}
    if sheet is not None and sheet.lower() not in by_name:
        raise SheetError(f"There is no sheet {quoted(sheet)}. There are {_listed(names)}.", names)
    paired = {"a", "b"} <= set(by_name) and (sheet or "a").lower() == "a"
    wanted = "a" if paired else sheet
    for name in names if wanted is None else [by_name[wanted.lower()]]:
        grid = _grid(books, name)
        if wanted or len(names) == 1 or _holds_table(grid):
            break
    else:
        raise SheetError(f"No sheet holds a table of numbers. There are {_listed(names)}.", names)
    try:
        table = read_grid(grid)
        b_table = read_grid(_grid(books, by_name["b"])) if paired else None
        if b_table and 1 in (len(b_table.values), len(b_table.usual_columns())):
            table = table_of(assemble(table, b_table)).noting("The sheets A and b were read as two files.")
        elif len(names) > 1:
            table = table.noting(f"Read the sheet {quoted(name)}, one of {_listed(names)}.")
    except InputError as error:
        raise SheetError(f"Sheet {quoted(name)}: {error}", names, name) from None
    if len(names) > 1:
        table = replace(
            table, faults={j: f"Sheet {quoted(name)}: {fault}" for j, fault in table.faults.items()}
        )
    return replace(table, sheets=names, sheet=name)


def _open(data: bytes, archive: zipfile.ZipFile) -> list[Any]:
    """The workbook's values and, if some formula was saved with no value, its formulas too."""
    uncomputed = False
    for member in archive.namelist():
        if member.endswith((".xml", ".rels")):
            xml = archive.read(member)
            if b"<!ENTITY" in xml:  # entities can unpack to far beyond the limit
                raise InputError("The workbook is damaged: it declares XML entities.")
            uncomputed = uncomputed or (b"<f" in xml and _UNCOMPUTED_FORMULA.search(xml) is not None)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
        return [
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
            for values in ([True, False] if uncomputed else [True])
        ]


def _grid(books: list[Any], name: str) -> Grid:
    rows, entries = [], 0
    with warnings.catch_warnings(action="ignore"):
        for line, (values, *formulas) in enumerate(
            zip(*(_values(book[name]) for book in books), strict=True), 1
        ):
            entries += len(values)
            check_entries(entries, f"The sheet {quoted(name)}")
            check_lines(line, f"The sheet {quoted(name)}")
            if formulas:
                values = [
                    formula if value is None else value
                    for value, formula in zip(values, formulas[0], strict=True)
                ]
            if values and (row := make_row(line, list(map(cell_text, values)))).cells:
                rows.append(row)
    return Grid(rows, is_sheet=True)


def _values(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # the stored ones are often wrong, and would cut rows off
    return sheet.iter_rows(values_only=True)


def _holds_table(grid: Grid) -> bool:
    numbers = [sum(map(is_number, row.filled[:10])) for row in grid.rows[:200]]
    return max(numbers, default=0) > 1


def _listed(names: tuple[str, ...]) -> str:
    return ", ".join(map(quoted, names[:8])) + ("…" if names[8:] else "")
