"""JSON: a problem file, a bare array, or a data frame as pandas writes it."""

import json
import re
from dataclasses import replace
from typing import Any

from leastdist.errors import InputError
from leastdist.io.limits import check_columns, check_entries
from leastdist.io.numbers import cell_text, quoted
from leastdist.io.read.formats.code import code_variables
from leastdist.io.read.grid.cells import Grid, is_b_heading, make_row
from leastdist.io.read.table import Table, table_of
from leastdist.io.read.tabular import read_grid
from leastdist.io.read.variables import check_row_lengths, variables_table
from leastdist.io.stored.problem_file import KEYS, from_document, load_json

_SPELLINGS = {key.lower(): key for key in KEYS}


def looks_like_json(text: str) -> bool:
    return (
        re.match(r"(?:\s*+(?://.*+|/\*[^*]*+\*/))*+\s*+(?:\[\s*+)?\{\s*+(?:[\"'}/]|[A-Za-z]|$)", text)
        is not None
    )


def read_json(text: str) -> Table:
    try:
        document = load_json(text)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text[error.pos] == "{":
            raise InputError(
                "This is JSON Lines, with one object to a line, which is not read. "
                "Save it as CSV, or as one JSON list: to_json(orient='records') without lines=True."
            ) from None
        return _relaxed(
            text, f"The JSON is damaged at line {error.lineno}, column {error.colno}: {error.msg}."
        )
    if isinstance(document, list) and len(document) == 1 and _is_problem(document[0]):
        document = document[0]
    if isinstance(document, dict) and isinstance(document.get("schema"), dict) and "data" in document:
        raise InputError("This is a data frame with its schema, which is not read. Save it as CSV.")
    warnings: list[str] = []
    if not _is_problem(document) and (layout := _frame_by_index(document)):
        document, warnings = layout
    if not _is_problem(document) and (rows := _frame_rows(document)):
        grid = Grid(
            [row for i, cells in enumerate(rows) if (row := make_row(i, list(map(cell_text, cells)))).cells]
        )
        table = read_grid(grid)
        warnings += table.warnings
        return replace(table, notes=("Read as a data frame in JSON.", *warnings), warnings=tuple(warnings))
    if isinstance(document, dict):
        document = {
            key if _spelled(key) in document else _spelled(key): value for key, value in document.items()
        }
        if isinstance(A := document.get("A"), list) and A and all(type(row) is list for row in A):
            check_row_lengths(A, "A")
    return table_of(from_document(document))


def _spelled(key: str) -> str:
    return _SPELLINGS.get(key.strip().lower(), key)


def _is_problem(document: Any) -> bool:
    return isinstance(document, dict) and any(
        key == "format" or (_spelled(key) == "A" and isinstance(value, list))
        for key, value in document.items()
    )


def _frame_by_index(document: Any) -> tuple[Any, list[str]] | None:
    """pandas nests a frame by columns or by rows, and does not say which. Rows are given back as records."""
    parts = list(document.values()) if isinstance(document, dict) else []
    if not parts or not all(isinstance(part, dict) for part in parts):
        return None
    outer, inner = list(document), list(parts[0])
    if any(map(is_b_heading, outer)) or all(key.isdecimal() for key in inner):
        return None
    is_numbered, has_b = all(key.isdecimal() for key in outer), any(map(is_b_heading, inner))
    if is_numbered and has_b:
        return parts, []
    by_rows = len(outer) >= len(inner) if is_numbered else has_b and "a" not in map(str.lower, inner)
    if not (is_numbered or by_rows or len(outer) > len(inner)):
        return None
    taken, role = (parts, "rows") if by_rows else (document, "columns")
    return taken, [f"The JSON's outer keys, such as {quoted(outer[0])}, were taken as {role}."]


def _frame_rows(document: Any) -> list[list[Any]]:
    """The header and rows of a frame given by records, by columns, or split into "columns" and "data"."""
    if isinstance(document, dict) and isinstance(document.get("columns"), list):
        data = document.get("data")
        fits = isinstance(data, list) and all(isinstance(row, list) for row in data)
        return [_header(document["columns"]), *document["data"]] if fits else []
    if isinstance(document, dict):
        columns = [dict(enumerate(c)) if isinstance(c, list) else c for c in document.values()]
        if len(columns) < 2 or not all(isinstance(column, dict) for column in columns):
            return []
        keys = list(dict.fromkeys(key for column in columns for key in column))
        check_entries(len(keys) * len(columns), "The JSON")
        return [_header(list(document)), *([column.get(key, "null") for column in columns] for key in keys)]
    if not all(isinstance(record, dict) for record in document):
        return []
    keys = list(dict.fromkeys(key for record in document for key in record))
    check_entries(len(keys) * len(document), "The JSON")
    return [_header(keys), *([record.get(key, "null") for key in keys] for record in document)]


def _header(names: list[Any]) -> list[str]:
    check_columns(len(names), "The JSON")
    texts = [cell_text(name).encode(errors="replace").decode() for name in names]
    return [text if text[:1].isalpha() else f"column {quoted(text)}" for text in texts]


def _relaxed(text: str, damage: str) -> Table:
    """A Python dict, or JSON with comments or trailing commas, that holds nothing but A, b and p."""
    inside = re.fullmatch(r"[^{]*+\{(.*)\}\s*+", re.sub(r"/\*[^*]*+\*/|//.*+", "", text), re.DOTALL)
    try:
        variables = code_variables(
            re.sub(r"""["']?\b(\w++)["']?\s*+:""", r" \1 =", inside[1]) if inside else ""
        )
        if {"a", "b"} <= set(map(str.lower, variables.values)) <= {"a", "b", "p"}:
            return variables_table(variables).noting(
                "This is not strict JSON, so it was read as a Python dict."
            )
    except InputError:
        pass
    raise InputError(damage)
