"""Named arrays, from code or from a data file, and which of them are A, b and p."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence, Sized
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_entries, check_variables
from leastdist.io.numbers import parse_number, plain_floats, quoted, separators_of
from leastdist.io.read.table import NO_CHOICE, Table, VariableChoice, VariableError
from leastdist.model.norms import lp_norm
from leastdist.numerics.arrays import Array, as_matrix, as_system, as_vector


class UnknownValue(InputError):
    """Only running the code would tell a variable's value."""


class NotNumeric(InputError):
    """A variable, such as a title, that plays no part unless it is named as A or b."""


@dataclass(frozen=True)
class StoredArray:
    """An array in a file. It is unpacked only if it is used."""

    shape: tuple[int, ...]
    load: Callable[[], Any]


@dataclass
class Variables:
    """One that could not be read holds its error, which is raised only if it is needed."""

    values: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    p_is_size: bool | None = None  # where a script shows what it uses p for

    def give(self, name: str, value: Any) -> None:
        check_variables(len(self.values) + (name not in self.values))
        if name in self.values and not isinstance(value, InputError):
            value = UnknownValue(f"{name} is given more than once. Keep only the one that you mean.")
        self.values[name] = value

    def unnamed(self) -> str:
        return f"array {len(self.values) + 1}"

    def find(self, name: str, *taken: str | None) -> str | None:
        spellings = (name, name.swapcase())
        return next((each for each in spellings if each in self.values and each not in taken), None)

    def sizes(self) -> dict[str, int]:
        """The number of entries of each variable that could be read."""
        values = self.values.items()
        return {name: math.prod(value.shape) for name, value in values if not isinstance(value, InputError)}

    def shape(self, name: str) -> tuple[int, ...]:
        if isinstance(value := self.values[name], InputError):
            raise value
        return value.shape

    def get(self, name: str) -> Any:
        check_entries(math.prod(self.shape(name)), name)
        value = self.values[name]
        return value.load() if isinstance(value, StoredArray) else value


def variables_table(variables: Variables, choice: VariableChoice | None = None) -> Table:
    """`choice` is None for a source in which the user cannot choose."""
    offered = {name: variables.shape(name) for name, size in variables.sizes().items() if size and choice}
    try:
        table = _table(variables, choice or NO_CHOICE)
    except InputError as error:
        if not offered:
            raise
        raise VariableError(str(error), offered) from None
    return replace(table, variables=offered)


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
    check_row_lengths(rows, name)
    return values.reshape(len(rows), -1)


def check_row_lengths(rows: Sequence[Sized], name: str) -> None:
    """The row at fault is the one that differs from most."""
    lengths = list(map(len, rows))
    usual = Counter(lengths).most_common(1)[0][0]
    for i, length in enumerate(lengths, 1):
        if length != usual:
            entries = f"{length} {'entry' if length == 1 else 'entries'}"
            raise InputError(
                f"Row {i} of {name} has {entries}, but row {lengths.index(usual) + 1} has {usual}."
            )


def _table(variables: Variables, choice: VariableChoice) -> Table:
    a_name, b_name, warnings = _pick(variables, choice)
    A = variables.get(a_name)
    b = None if b_name is None else as_vector(variables.get(b_name), b_name)
    if np.ndim(A) < 2:
        A = np.reshape(A, (1, -1) if b is not None and len(b) == 1 else (-1, 1))
    A = as_matrix(A, a_name)

    notes, p_name = list(variables.notes), variables.find("p", a_name, b_name)
    if p_name == "P" and variables.sizes().get("P") != 1:  # a matrix may well be called P
        p_name = None
    if choice != NO_CHOICE:
        chosen = [f"{role} is {quoted(name)}" for role, name in (("A", choice.A), ("b", choice.b)) if name]
        notes.append(f"{' and '.join(chosen)}, as chosen.")
    if unused := [name for name in variables.values if name not in (a_name, b_name, p_name)]:
        notes.append(f"Not used: {_listed(unused)}.")
    p = None if p_name is None else _exponent(variables, p_name, a_name, A.shape, notes, warnings)
    table = Table(
        A, p=p, notes=(*warnings, *notes), warnings=tuple(warnings), taken=VariableChoice(a_name, b_name)
    )
    if b is not None:
        check_entries(A.size + b.size, "The problem")
        return replace(table, values=np.column_stack(as_system(A, b)), b_is_last=True)
    if choice.A:
        return replace(table, lacks_b=f"A is {quoted(a_name)}. Choose the variable or the column that is b.")
    if a_name == "b":
        return replace(table, lacks_b="Found b, but no A. Add one, such as A = [1 0; 1 1].")
    if a_name == "A":
        return replace(
            table, lacks_b="Found A, but no b. Add one, such as b = [3; 1], or name a column as b."
        )
    return table


def _pick(variables: Variables, choice: VariableChoice) -> tuple[str, str | None, list[str]]:
    """The names of A and b, and a warning if they are a guess."""
    for name in (choice.A, choice.b):
        if name is not None and name not in variables.values:
            raise InputError(f"There is no variable {quoted(str(name))}. Found {_listed(variables.values)}.")
    if choice.A and choice.b == choice.A:
        raise InputError(f"{quoted(choice.A)} is chosen as both A and b. Choose two different variables.")
    a_name, b_name = choice.A or variables.find("A", choice.b), choice.b or variables.find("b", choice.A)
    for name in filter(None, (a_name, b_name)):
        variables.shape(name)  # nothing takes the place of one that cannot be read
    if a_name and b_name:
        return a_name, b_name, []
    A, b = _by_shape(variables, a_name, b_name, choice)
    guesses = [
        f"{quoted(name)} as {role}"
        for role, name in (("A", A), ("b", b))
        if name and name not in (a_name, b_name)
    ]
    return A, b, [f"Took {' and '.join(guesses)}, going by the shapes."] if b else []


def _by_shape(
    variables: Variables, a_name: str | None, b_name: str | None, choice: VariableChoice
) -> tuple[str, str | None]:
    """Without the names A and b: one array, or one matrix and one vector."""
    names = [
        name
        for name, value in variables.values.items()
        if name in (a_name, b_name)
        or not (
            isinstance(value, NotNumeric)
            or (isinstance(value, UnknownValue) and name.startswith("x"))  # the script's own answer
            or name == "p"
            or (name == "P" and variables.sizes().get(name) == 1)
        )
    ]
    if choice.A:
        rows = variables.shape(choice.A)[:1]
        fitting = [name for name, size in variables.sizes().items() if (size,) == rows and name != choice.A]
        fitting = [name for name in fitting if name in names and not name.lower().startswith("x")]
        return choice.A, fitting[0] if len(fitting) == 1 else None
    if a_name and not any(name in ("y", "rhs", "d") or name.startswith("array ") for name in names):
        return a_name, None  # another vector, such as a guess x0, must not pass for b
    sizes = {name: math.prod(variables.shape(name)) for name in names}
    if len(sizes) > 2 or (len(sizes) == 2 and sizes[names[0]] == 1):
        sizes = {name: size for name, size in sizes.items() if size > 1}
    if b_name and len(sizes) > 2:
        rows = (variables.sizes()[b_name],)
        sizes = {
            name: size for name, size in sizes.items() if name == b_name or variables.shape(name)[:1] == rows
        }
    if len(sizes) == 1 and not choice.b and not (b_name and b_name not in sizes):
        return next(iter(sizes)), None
    if len(sizes) == 2:
        first, second = sorted(sizes, key=lambda name: (name == b_name, -sizes[name]))
        if a_name in (None, first) and (b_name == second or not (b_name or second.lower().startswith("x"))):
            return first, second
    if not names:
        for name in variables.values:
            variables.shape(name)  # raises what is wrong with it
    raise InputError(
        f"Found {_listed(names)}. Name the matrix A and the right-hand side b, or choose the variables."
    )


def _exponent(
    variables: Variables,
    name: str,
    a_name: str,
    shape: tuple[int, ...],
    notes: list[str],
    warnings: list[str],
) -> float | None:
    sizes = variables.sizes()
    if sizes.get(name) != 1:
        is_mistake = type(error := variables.values[name]) is InputError
        if is_mistake:
            warnings.append(f"p was not taken. {error}")
        else:
            notes.append("p was not taken, since it is not one plain number.")
        return None
    p = np.asarray(variables.get(name)).item()
    if variables.p_is_size is False:
        return lp_norm(p).p
    others = [variables.get(other).item() for other, size in sizes.items() if size == 1 and other != name]
    # The sizes of A that no other variable holds. In statistics a matrix is n × p.
    unnamed = [size for size in shape if size not in others]
    if variables.p_is_size or (unnamed == [p] and p == shape[1]):
        warnings.append(
            f"p = {p:g} seems to be a size or a count, so it was not taken as the norm's exponent."
        )
        return None
    if isinstance(p, float) and 0 <= p < 1 and len(variables.values) > 3:
        warnings.append(f"p = {p:g} is below 1, so it was not taken as the norm's exponent.")
        return None
    order = list(variables.values)
    if unnamed == [p] or (p == shape[1] and p in unnamed and order.index(name) < order.index(a_name)):
        warnings.append(f"p = {p:g} was taken as the norm's exponent, but it may be a size of A.")
    return lp_norm(p).p


def _listed(names: Iterable[str]) -> str:
    shown = list(map(quoted, names))
    return ", ".join(shown[:8]) + "…" * (len(shown) > 8) or "no array"
