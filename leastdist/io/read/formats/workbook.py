"""Workbooks: .xlsx, .xls and .ods. Calamine gives the values, and `sheet_scans` what it passes over."""

import io
import zipfile
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from python_calamine import CalamineWorkbook, CellError, SheetTypeEnum, SheetVisibleEnum

from leastdist.errors import InputError
from leastdist.io.limits import check_bytes
from leastdist.io.numbers import cell_text, is_number, quoted, quoted_list
from leastdist.io.read.constraint_variables import names_constraint
from leastdist.io.read.decoding import NOT_TEXT
from leastdist.io.read.formats.sheet_scans import HAS_PASSWORD, SheetScan, scan_ods, scan_xls, scan_xlsx
from leastdist.io.read.grid.cells import Grid, make_row
from leastdist.io.read.table import SheetError, Table
from leastdist.io.read.tabular import read_grid


def read_workbook(source: zipfile.ZipFile | bytes, sheet: str | None) -> Table:
    """With no sheet named: the sheets A and b if both exist, else the first that holds a table."""
    data, scan = (source, scan_xls(source)) if isinstance(source, bytes) else _unpacked(source)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            return _chosen_table(book, scan, sheet)
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's, which is no Exception and cannot be imported
            raise ValueError(error) from None
        raise


def _unpacked(archive: zipfile.ZipFile) -> tuple[bytes, Callable[[str], SheetScan]]:
    """Calamine gets only what was unpacked here, within the limit, whatever sizes the archive declares."""
    members = archive.infolist()
    check_bytes(sum(member.file_size for member in members), "Unpacked, the file")
    # With the other methods, zipfile unpacks past the size that a member declares.
    plain = all(member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members)
    parts = {}
    for member in members if plain else []:
        with archive.open(member) as file:
            parts[member.filename.replace("\\", "/").lower()] = member.filename, file.read(member.file_size)
    contents = {key: content for key, (_, content) in parts.items()}
    if b"opendocument.spreadsheet" in contents.get("mimetype", b""):
        if b"encryption-data" in contents.get("meta-inf/manifest.xml", b""):
            raise InputError(HAS_PASSWORD)
        scan: Callable[[str], SheetScan] | None = scan_ods(contents["content.xml"])
    else:
        scan = scan_xlsx(contents)
    if scan is None:
        raise InputError(
            f"This is an archive or a document of another kind, such as .xlsb or .docx. {NOT_TEXT}"
        )
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
        for name, content in parts.values():
            copy.writestr(name, content)
    return packed.getvalue(), scan


def _chosen_table(book: Any, scan: Callable[[str], SheetScan], sheet: str | None) -> Table:
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = tuple(
        each.name for each in sorted(sheets, key=lambda each: each.visible != SheetVisibleEnum.Visible)
    )
    listed = quoted_list(names)
    by_name = {name.lower(): name for name in names}
    if sheet is not None and sheet.lower() not in by_name:
        raise SheetError(f"There is no sheet {quoted(sheet)}. There are {listed}.", names)
    paired = {"a", "b"} <= set(by_name) and (sheet or "a").lower() == "a"
    if sheet is None and (unread := tuple(filter(names_constraint, names))) and names[1:]:
        raise SheetError(
            f"The sheet {quoted(unread[0])} may state constraints, which are not read from a workbook. "
            "Choose the sheet to read, and set them in the app or with the command's flags.",
            names,
        )
    wanted = "a" if paired else sheet
    for name in names if wanted is None else [by_name[wanted.lower()]]:
        grid = _grid(book, name, scan(name))
        if wanted or len(names) == 1 or _holds_table(grid):
            break
    else:
        raise SheetError(f"No sheet holds a table of numbers. There are {listed}.", names)
    table = replace(read_grid(grid), sheets=names, sheet=name)
    b_table = read_grid(_grid(book, by_name["b"], scan(by_name["b"]))) if paired else None
    if b_table and (b_table.fault or 1 in (len(b_table.values), len(b_table.usual_columns()))):
        return replace(table, b_sheet=b_table).noting("The sheets A and b were read as two files.")
    return table.noting(f"Read the sheet {quoted(name)}, one of {listed}.") if names[1:] else table


def _grid(book: Any, name: str, scan: SheetScan) -> Grid:
    """The scan comes first, since it refuses a sheet whose cells lie too far apart for calamine's memory."""
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    top, left = sheet.start or (0, 0)
    cells = {
        line: [""] * left
        + [cell_text(each.value if isinstance(each, CellError) else each) for each in values]
        for line, values in enumerate(sheet.to_python(preserve_errors=True), top + 1)
        if values.count("") < len(values)
    }
    for (line, j), text in scan.texts.items():
        texts = cells.setdefault(line, [])
        texts += [""] * (j + 1 - len(texts))
        texts[j] = text
    rows = [row for line in sorted(cells) if (row := make_row(line, cells.pop(line))).cells]
    return Grid(
        rows,
        sheet=name,
        formulas=scan.formulas,
        hidden_rows=_covered(scan.hidden_rows, scan.bottom + 1),
        hidden_columns=_covered(scan.hidden_columns, scan.width),
    )


def _covered(runs: list[range], stop: int) -> set[int]:
    """A sheet may hide all of its million unused rows, which do not matter."""
    covered: set[int] = set()
    done = 0
    for run in sorted(runs, key=lambda run: run.start):
        covered.update(range(max(done, run.start), min(run.stop, stop)))
        done = max(done, run.stop)
    return covered


def _holds_table(grid: Grid) -> bool:
    return any(sum(map(is_number, row.filled[:10])) > 1 for row in grid.rows[:200])
