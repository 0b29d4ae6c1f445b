"""Named arrays, from code or from a data file, and which of them are A, b and p."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_entries, check_variables
from leastdist.io.numbers import parse_number, plain_floats, quoted, separators_of
from leastdist.io.read.table import Table
from leastdist.model.norms import lp_norm
from leastdist.numerics.arrays import Array, as_matrix, as_system, as_vector


class UnknownValue(InputError):
    """Only running the code would tell a variable's value."""


@dataclass
class Variables:
    """One that could not be read holds its error, which is raised only if it is needed."""

    values: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def give(self, name: str, value: Any) -> None:
        check_variables(len(self.values) + 1)
        if name in self.values and not isinstance(value, InputError):
            value = UnknownValue(f"{name} is given more than once. Keep only the one that you mean.")
        self.values[name] = value

    def unnamed(self) -> str:
        return f"array {len(self.values) + 1}"

    def find(self, name: str) -> str | None:
        return next((each for each in (name, name.swapcase()) if each in self.values), None)

    def get(self, name: str) -> Any:
        if isinstance(value := self.values[name], InputError):
            raise value
        return value


def variables_table(variables: Variables) -> Table:
    p_name = variables.find("p")
    # A matrix may well be called P.
    if p_name == "P" and (isinstance(variables.values["P"], InputError) or np.size(variables.get("P")) > 1):
        p_name = None
    a_name, b_name = variables.find("A"), variables.find("b")
    notes = list(variables.notes)
    if not (a_name and b_name):
        a_name, b_name = _by_shape(variables, a_name, b_name, p_name)
        notes += [f"Took {quoted(a_name)} as A and {quoted(b_name)} as b."] if b_name else []
    if unused := [quoted(name) for name in variables.values if name not in (a_name, b_name, p_name)]:
        notes.append(f"Not used: {', '.join(unused[:8])}{'…' if unused[8:] else ''}.")

    A = variables.get(a_name)
    b = None if b_name is None else as_vector(variables.get(b_name), b_name)
    if np.ndim(A) < 2:
        A = np.reshape(A, (1, -1) if b is not None and len(b) == 1 else (-1, 1))
    p = None if p_name is None else _exponent(variables, p_name, notes)
    table = Table(as_matrix(A, a_name), p=p, notes=tuple(notes))
    if b is not None:
        check_entries(table.values.size + b.size, "The problem")
        return replace(table, values=np.column_stack(as_system(table.values, b)), b_is_last=True)
    if a_name == "b":
        return replace(table, lacks_b="Found b, but no A. Add one, such as A = [1 0; 1 1].")
    if a_name == "A":
        return replace(
            table, lacks_b="Found A, but no b. Add one, such as b = [3; 1], or name a column as b."
        )
    return table


def matrix_from_cells(rows: Sequence[Sequence[str]], name: str) -> Array:
    if not rows or not rows[0]:
        raise InputError(f"{name} is empty. It needs at least one number.")
    cells = [cell for row in rows for cell in row]
    values = plain_floats(cells)
    if values is None:
        separators = separators_of("\n".join(cells))
        values = np.array(
            [
                parse_number(
                    cell, f"{name}, row {i}, column {j}" if rows[1:] else f"{name}, entry {j}", separators
                )
                for i, row in enumerate(rows, 1)
                for j, cell in enumerate(row, 1)
            ]
        )
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"Row {i} of {name} has {len(row)} entries, but row 1 has {len(rows[0])}.")
    return values.reshape(len(rows), -1)


def _by_shape(
    variables: Variables, a_name: str | None, b_name: str | None, p_name: str | None
) -> tuple[str, str | None]:
    """Without the names A and b: one array, or one matrix and one vector."""
    names = [name for name in variables.values if name != p_name]
    if a_name and not any(name in ("y", "rhs", "d") or name.startswith("array ") for name in names):
        return a_name, None  # another vector, such as a guess x0, must not pass for b
    shapes = {name: np.shape(variables.get(name)) for name in names}
    if len(shapes) > 2 or (len(shapes) == 2 and math.prod(shapes[names[0]]) == 1):
        shapes = {name: shape for name, shape in shapes.items() if math.prod(shape) > 1}
    if len(shapes) == 1 and not (b_name and b_name not in shapes):
        return next(iter(shapes)), None
    if len(shapes) == 2:
        first, second = sorted(shapes, key=lambda name: (name == b_name, -math.prod(shapes[name])))
        if a_name in (None, first) and b_name in (None, second) and not second.lower().startswith("x"):
            return first, second
    found = ", ".join(map(quoted, names[:8])) or "no array"
    raise InputError(f"Found {found}. Name the matrix A and the right-hand side b.")


def _exponent(variables: Variables, name: str, notes: list[str]) -> float | None:
    if isinstance(value := variables.values[name], UnknownValue) or np.size(value) != 1:
        notes.append("p was not taken, since it is not one plain number.")
        return None
    return lp_norm(np.asarray(variables.get(name)).item()).p
