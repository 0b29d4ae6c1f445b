"""JSON: a problem file, a bare array, or a data frame as pandas writes it."""

import json
import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_columns, check_entries
from leastdist.io.numbers import cell_text, quoted
from leastdist.io.read.constraint_variables import KNOWN_NAMES, names_constraint, slot_of
from leastdist.io.read.formats.code import code_variables
from leastdist.io.read.grid.cells import Grid, is_b_heading, make_row
from leastdist.io.read.picking import variables_table
from leastdist.io.read.table import Table, table_of
from leastdist.io.read.tabular import read_grid
from leastdist.io.read.variables import Variables
from leastdist.io.stored.constraint_keys import PARTS, json_bounds, suggests_constraints
from leastdist.io.stored.problem_file import KEYS, from_document, json_numbers, load_json
from leastdist.model.problem import as_kind
from leastdist.numerics.arrays import Array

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
    if _is_problem(document) or _has_constraints(document):
        return _problem_table(document)
    document, warnings = _frame_by_index(document) or (document, [])
    if not (rows := _frame_rows(document)):
        return _problem_table(document)
    filled = [row for i, cells in enumerate(rows) if (row := make_row(i, list(map(cell_text, cells)))).cells]
    return read_grid(Grid(filled)).warning(*warnings).noting("Read as a data frame in JSON.")


def _has_constraints(document: Any) -> bool:
    """Whether a key such as lb stands beside a matrix. In a data frame it would be a column's heading."""
    if not (isinstance(document, dict) and any(map(names_constraint, document))):
        return False
    return any(
        isinstance(value, list) and value and isinstance(value[0], list) for value in document.values()
    )


def _problem_table(document: Any) -> Table:
    """Read a problem file, which may have been typed by hand, with other programs' names for constraints."""
    if not isinstance(document, dict):
        return table_of(from_document(document))
    document = {key if _spelled(key) in document else _spelled(key): value for key, value in document.items()}
    own = [key for key in PARTS if isinstance(document.get(key), dict) or "version" in document]
    if any(document.get(key) for key in own):
        document.setdefault("version", 3)
    arrays = {key: document.pop(key) for key in list(document) if key not in own and _holds_array(key)}
    arrays = {key: value for key, value in arrays.items() if value is not None}
    for key, value in document.items():
        if key not in KEYS or (key in PARTS and key not in own):
            _refuse_constraint(key, value)
    if not arrays:
        return table_of(from_document(document))
    variables = Variables()
    for key, value in (arrays | {key: document[key] for key in "Ab" if key in document}).items():
        variables.give(key, _array(value, key))
    if document.get("problem") is not None and any(map(slot_of, arrays)):
        variables.default_low = as_kind(document["problem"]).usual_low
    table = variables_table(variables)
    numbers = (
        {"A": table.values[:, :-1].tolist(), "b": table.values[:, -1].tolist()} if table.b_is_last else {}
    )
    problem = from_document(document | numbers)
    if problem.constraints and table.constraints:
        raise InputError("The JSON gives constraints both under our keys and under others. Use one form.")
    stored = replace(table_of(problem), constraints=problem.constraints or table.constraints)
    return stored.noting(*(note for note in table.notes if note not in table.warnings)).warning(
        *table.warnings
    )


def _holds_array(key: str) -> bool:
    return bool(slot_of(key)) or key in ("C", "d", "G", "h")


def _refuse_constraint(key: str, value: Any) -> None:
    """Refuse a key that is not read, if it or a key within it may state a constraint."""
    if value is None or isinstance(value, str) or (value is True and key.lower().startswith("non")):
        return
    for name in (key, *(value if isinstance(value, dict) else ())):
        if suggests_constraints(name) or names_constraint(name) or name in ("min", "max"):
            raise InputError(
                f"{quoted(name)} may state constraints on x, in a form that is not read. "
                f"Write them as {KNOWN_NAMES}, beside A and b. Otherwise remove that key."
            )


def _array(value: Any, key: str) -> Array | InputError:
    """Return the numbers under a key, or the error to raise if they are needed. Null leaves a bound open."""
    slot = slot_of(key)
    try:
        if slot in ("lb", "ub"):
            return np.array(json_bounds(value, key, -math.inf if slot == "lb" else math.inf), float)
        if slot == "bounds":
            return _bounds_table(value, key)
        return np.array(json_numbers(value, key), float)
    except InputError as error:
        return error
    except ValueError:
        return InputError(f"The rows of {quoted(key)} differ in length.")


def _bounds_table(value: Any, key: str) -> Array:
    """Return [low, high], or a list of such pairs, as an array."""
    if not isinstance(value, list) or not value:
        raise InputError(f"{quoted(key)} must be a list. Or give the bounds as lb and ub.")
    if len(value) == 2:
        sides = json_bounds(value[0], key, -math.inf), json_bounds(value[1], key, math.inf)
        if any(isinstance(side, list) and len(side) == 2 and None in side for side in value):
            raise InputError(f"In {quoted(key)}, null could be either side. Give the bounds as lb and ub.")
        return np.array(np.broadcast_arrays(*sides), float)
    if not all(isinstance(pair, list) and len(pair) == 2 for pair in value):
        raise InputError(f"{quoted(key)} must hold a pair for each unknown. Or give the bounds as lb and ub.")
    return np.array([_bounds_table(pair, key) for pair in value])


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
    """A Python dict, or JSON with comments or trailing commas, that holds only A, b, p and constraints."""
    inside = re.fullmatch(r"[^{]*+\{(.*)\}\s*+", re.sub(r"/\*[^*]*+\*/|//.*+", "", text), re.DOTALL)
    try:
        variables = code_variables(
            re.sub(r"""["']?\b(\w++)["']?\s*+:""", r" \1 =", inside[1]) if inside else ""
        )
    except InputError:
        raise InputError(damage) from None
    names = {name.lower() for name in variables.values if not names_constraint(name)}
    if not {"a", "b"} <= names <= {"a", "b", "p"}:
        raise InputError(damage)
    return variables_table(variables).noting("This is not strict JSON, so it was read as a Python dict.")
