"""A table as CSV or as a LaTeX document. The frame's index is left out."""

import math
import numbers
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from leastdist.io.numbers import is_number
from leastdist.io.write.latex_text import escape_latex

__all__ = ["escape_latex", "to_csv", "to_latex"]

# Spreadsheets in some languages split at semicolons, so a formula could begin after one too.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[ \t\r\n\"]{0,20}[=+\-@＝＋－＠])|^(?=\s{20})")
PAGE_WIDTH = 150  # in characters of small type, on landscape A4
COLUMN_WIDTH = 45
COLUMN_GAP = 3
LONGEST_TEXT = 1500  # a cell cannot break across pages
PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm,includefoot]{geometry}
\usepackage{amssymb,array,longtable}
\begin{document}
\small
"""


def to_csv(frame: pd.DataFrame) -> str:
    """Full precision. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    safe = frame.rename(columns=_inert)
    for j, dtype in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            safe.isetitem(j, frame.iloc[:, j].astype(object).map(_inert))
    return safe.to_csv(index=False, lineterminator="\r\n")


def to_latex(frame: pd.DataFrame, caption: str = "", keys: Sequence[str] = ()) -> str:
    """Ten significant digits. A wide table goes on in further parts, each of which begins with the `keys`.

    These are the columns that identify a row: by default, as many of the first as tell the rows apart.
    """
    columns = [_column(str(name), values.tolist()) for name, values in frame.items()]
    places = [list(frame).index(key) for key in keys] or _identifying(columns)
    parts = list(_page_wide_parts(columns, places))
    tables = []
    for number, part in enumerate(parts, 1):
        title = caption + (f" (part {number} of {len(parts)})" if len(parts) > 1 else "")
        tables.append(_longtable(part, title.strip()))
    return PREAMBLE + ("\n".join(tables) or _text(caption) + "\\mbox{}\n") + "\\end{document}\n"


def _inert(cell: Any) -> Any:
    return _FORMULA_START.sub("'", cell) if isinstance(cell, str) and not _is_signed_number(cell) else cell


def _is_signed_number(text: str) -> bool:
    return re.fullmatch(r"[+-][\d.eE+-]+", text) is not None and is_number(text)


@dataclass(frozen=True)
class _LatexColumn:
    cells: list[str]  # the heading first
    width: int
    alignment: str


def _column(name: str, values: list[Any]) -> _LatexColumn:
    cells = [_cell(value) for value in [name, *values]]
    width = max(width for _, width in cells)
    alignment = "l" if any(isinstance(value, str) for value in values) else "r"
    if width > COLUMN_WIDTH:
        width, alignment = COLUMN_WIDTH, rf">{{\raggedright\arraybackslash}}p{{{COLUMN_WIDTH / 2}em}}"
    return _LatexColumn([text for text, _ in cells], width + COLUMN_GAP, alignment)


def _cell(value: Any) -> tuple[str, int]:
    """The cell's LaTeX, and about how many characters wide it prints."""
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "", 0
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return _text(str(value)), len(str(value))
    digits = str(value) if isinstance(value, int) else f"{float(value) + 0.0:.10g}"
    mantissa, _, exponent = digits.replace("inf", r"\infty").partition("e")
    if exponent:
        return rf"${mantissa}\times10^{{{int(exponent)}}}$", len(digits) + 3
    return f"${mantissa}$", len(digits)


def _text(text: str) -> str:
    text = text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…"
    unbreakable_runs = re.split(r"(\S{20})(?=\S)", text)
    return "".join(escape_latex(run) + r"\allowbreak{}" * (i % 2) for i, run in enumerate(unbreakable_runs))


def _identifying(columns: list[_LatexColumn]) -> list[int]:
    """The places of the first column, and of the next ones that tell more rows apart and leave room."""
    places: list[int] = []
    distinct = 0
    for place, column in enumerate(columns):
        keys = [*(columns[each] for each in places), column]
        if distinct == len(column.cells) or _width(keys) > PAGE_WIDTH - COLUMN_WIDTH - COLUMN_GAP:
            break
        if (count := len(set(zip(*(key.cells for key in keys), strict=True)))) > distinct:
            places, distinct = [*places, place], count
    return places


def _page_wide_parts(columns: list[_LatexColumn], key_places: list[int]) -> Iterator[list[_LatexColumn]]:
    if _width(columns) <= PAGE_WIDTH:
        yield from [columns] if columns else []
        return
    keys = [columns[place] for place in key_places]
    part: list[_LatexColumn] = []
    for column in (column for place, column in enumerate(columns) if place not in key_places):
        if part and _width([*keys, *part, column]) > PAGE_WIDTH:
            yield keys + part
            part = []
        part.append(column)
    yield keys + part


def _width(columns: list[_LatexColumn]) -> int:
    return sum(column.width for column in columns)


def _longtable(columns: list[_LatexColumn], title: str) -> str:
    heading, *rows = (" & ".join(row) + r" \\" for row in zip(*(each.cells for each in columns), strict=True))
    lines = [rf"\begin{{center}}{_text(title)}\end{{center}}\nopagebreak"] if title else []
    lines += [rf"\begin{{longtable}}{{{''.join(column.alignment for column in columns)}}}"]
    lines += [r"\hline", heading, r"\hline\endhead", r"\hline\endfoot", *rows, r"\end{longtable}"]
    return "\n".join(lines) + "\n"
