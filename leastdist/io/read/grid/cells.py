"""Rows of text cells, and what a cell that is not a number looks like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from leastdist.io.numbers import stands_for_number

_DATE = re.compile(
    r"(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d){1,2})(?:[ T].*)?|\d\d?:\d\d(?::\d\d)?"
)
_NUMBER_START = re.compile(r"[-+−(\[{<>~≈$€£'\"=.,\s]*+(?:\d|[Ool][.,]\d)|[=#][A-Za-z(]")
_NAME_FROM_DIGIT = re.compile(
    r"\d+(?:st|nd|rd|th)\b.*|\d[\d.]*\)? [^\W\d]{2}.*[^\W\d]{3}.*|[(\[]\d+,?[)\]]|\d+[):]"
)
_PROSE = {
    "and",
    "are",
    "column",
    "first",
    "for",
    "is",
    "last",
    "matrix",
    "of",
    "the",
    "then",
    "vector",
    "with",
}


class Row(NamedTuple):
    line: int
    cells: list[str]  # stripped, and with no empty cell at the end

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        return " ".join(self.filled)


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, and the comments among them."""

    rows: Sequence[Row]
    comments: Sequence[tuple[int, str]] = ()
    split_at_spaces: bool = False
    is_sheet: bool = False

    def place(self, row: Row, i: int, j: int | None = None) -> str:
        """Row i of the numbers, and its cell j, with their place in the file where that differs."""
        place = f"Row {i + 1}" + ("" if j is None else f", column {j + 1 - self._margin()}")
        if self.is_sheet and j is not None:
            from openpyxl.utils import get_column_letter

            return f"{place} (cell {get_column_letter(j + 1)}{row.line})"
        return place if row.line == i + 1 else f"{place} ({self.line_name(row)})"

    def line_name(self, row: Row) -> str:
        return f"{'sheet row' if self.is_sheet else 'line'} {row.line}"

    def _margin(self) -> int:
        return min(row.cells.index(row.filled[0]) for row in self.rows[:50]) if self.is_sheet else 0


def make_row(line: int, cells: Sequence[str]) -> Row:
    stripped = list(map(str.strip, cells))
    while stripped and not stripped[-1]:
        stripped.pop()
    return Row(line, stripped)


def is_name(cell: str) -> bool:
    """Whether the cell could be a heading or a label, rather than a number or an attempt at one."""
    cell = cell[:200]
    if _DATE.fullmatch(cell) or _NAME_FROM_DIGIT.fullmatch(cell):
        return True
    if stands_for_number(cell) or _NUMBER_START.match(cell) or cell.lower() in ("true", "false"):
        return re.fullmatch(r"\[,\d+\]", cell) is not None  # R's column headings
    return cell == "#" or any(letter.isalpha() for letter in cell)


def has_word(text: str) -> bool:
    return re.search(r"[^\W\d_]{3}|[\u3040-\u9fff]", text) is not None


def is_prose(words: Sequence[str]) -> bool:
    return any(word.lower() in _PROSE for word in words)


def counts_up(cells: Sequence[str], starts: Sequence[int] = (0, 1)) -> bool:
    """Whether the cells are consecutive whole numbers, from one of these starts."""
    if not cells or not re.fullmatch("[0-9]{1,4}", cells[0]) or int(cells[0]) not in starts:
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))
