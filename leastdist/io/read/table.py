"""What every reader returns, and how a problem is picked out of it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from leastdist.errors import InputError
from leastdist.io.numbers import quoted
from leastdist.model.instance import Kind
from leastdist.model.problem import Problem
from leastdist.numerics.arrays import Array

_B_HEADING = re.compile(r"[bB](?:_?i|_\{i\})?(?: ?[(\[].*[)\]]| ?[=:])?")


class SheetError(InputError):
    """A sheet could not be read. Another may do, so the error lists them all."""

    def __init__(self, message: str, sheets: tuple[str, ...] = (), sheet: str | None = None) -> None:
        super().__init__(message)
        self.sheets, self.sheet = sheets, sheet


class VariableError(InputError):
    """A and b could not be picked from a source's variables. Others may do, so the error lists them."""

    def __init__(self, message: str, variables: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.variables = variables


@dataclass(frozen=True)
class VariableChoice:
    """The names of the variables that are A and b. None leaves one to the reader."""

    A: str | None = None
    b: str | None = None


NO_CHOICE = VariableChoice()


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of numbers. A column's fault is raised only if that column is used."""

    values: Array
    column_names: tuple[str, ...] = ()
    row_names: tuple[str, ...] = ()
    faults: Mapping[int, str] = field(default_factory=dict)
    left_out: Mapping[int, str] = field(default_factory=dict)  # columns unused unless chosen, and why
    b_is_last: bool = False  # the source named A and b itself
    lacks_b: str = ""  # when the source named A alone, the message that says so
    p: float | None = None
    stored: Problem | None = None  # a problem file, for its kind, settings and norm
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    warnings: tuple[str, ...] = ()  # those notes that are guesses about which numbers are read
    kind: Kind | None = None  # where the source says which problem it is
    variables: tuple[str, ...] = ()  # those that could be A or b
    taken: VariableChoice = NO_CHOICE

    @property
    def width(self) -> int:
        return self.values.shape[1]

    def name(self, j: int) -> str:
        return self.column_names[j] if self.column_names else ""

    def title(self, j: int) -> str:
        return f"column {j + 1}" + (f", {quoted(self.name(j))}" if self.name(j) else "")

    def usual_columns(self) -> list[int]:
        return [j for j in range(self.width) if j not in self.left_out]

    def named_b(self) -> int | None:
        """The column that the source itself calls b."""
        if self.b_is_last:
            return self.width - 1
        found = [j for j, name in enumerate(self.column_names) if is_b_heading(name)]
        found = [j for j in found if self.column_names[j] == "b"] or found
        if len(found) > 1:
            raise InputError(f"Columns {found[0] + 1} and {found[1] + 1} are both headed b. Rename one.")
        return found[0] if found else None

    def find_column(self, wanted: str | int) -> int:
        """A column by its heading, or by its number from 1."""
        text = str(wanted).strip()
        found = [j for j, name in enumerate(self.column_names) if name == wanted]
        found = found or [j for j, name in enumerate(self.column_names) if name.lower() == wanted]
        if len(found) == 1:
            return found[0]
        if not found and re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= self.width:
            return int(text) - 1
        raise InputError(f"No single column is headed {quoted(text)}. Give a number from 1 to {self.width}.")

    def columns(self, chosen: Sequence[int]) -> Array:
        used = set(chosen)
        for j, fault in self.faults.items():
            if j in used:
                raise InputError(fault)
        return self.values[:, chosen]

    def noting(self, *notes: str) -> "Table":
        return replace(self, notes=(*notes, *self.notes))


def table_of(problem: Problem) -> Table:
    return Table(
        np.column_stack([problem.A, problem.b]),
        column_names=problem.column_names and (*problem.column_names, "b"),
        row_names=problem.row_names,
        b_is_last=True,
        p=problem.p,
        stored=problem,
        notes=problem.notes,
    )


def is_b_heading(name: str) -> bool:
    return _B_HEADING.fullmatch(name.strip("*$`_' ")) is not None


def assemble(
    table: Table,
    b_table: Table | None = None,
    b_column: int | None = None,
    a_columns: Sequence[int] | None = None,
    ones: bool = False,
) -> Problem:
    """Unless chosen, b is the column headed b, else the last, and A is the other columns of numbers."""
    notes = list(table.notes)
    if b_table is not None:
        b_column = table.named_b()
        b, b_notes = _vector(b_table)
        notes += ["b comes from the second file" + ("." if b_column is None else ", not from the first.")]
        notes += [f"Second file: {note}" for note in b_notes]
    else:
        b_column, how_found = _b_column(table, b_column)
        notes += how_found
    if a_columns is None:
        a_columns = [j for j in table.usual_columns() if j != b_column]
    used = {*a_columns, b_column}
    notes += [f"Left out {table.title(j)}: {why}." for j, why in table.left_out.items() if j not in used][:10]
    if b_table is None:
        assert b_column is not None
        b = table.columns([*a_columns, b_column])[:, -1]
    if not a_columns and not ones:
        raise InputError("There is only one column of numbers. A needs at least one, and b one more.")

    A, names = table.columns(a_columns), [table.name(j) for j in a_columns]
    if b_table is not None and b_table.row_names != table.row_names:
        _refuse_other_order(table.row_names, b_table.row_names)
    if not (table.stored and table.stored.column_names):
        names = [name or f"x{j}" for j, name in enumerate(names, 1 + ones)] if any(names) else []
    if ones:
        A, names = np.column_stack([np.ones(len(A)), A]), names and ["constant", *names]
        notes.append("A column of ones was put first in A.")
    p = table.p or (b_table.p if b_table else None)
    problem = Problem(A, b, p, column_names=tuple(names), row_names=table.row_names, notes=tuple(notes))
    warnings = (*table.warnings, *(f"Second file: {each}" for each in (b_table.warnings if b_table else ())))
    problem = replace(problem, kind=table.kind, warnings=warnings)
    if stored := table.stored:
        return replace(
            problem,
            kind=stored.kind,
            settings=stored.settings,
            norm_choice=stored.norm_choice,
            method=stored.method,
        )
    return problem


def _b_column(table: Table, chosen: int | None) -> tuple[int, list[str]]:
    if chosen is not None:
        return chosen, [f"b is {table.title(chosen)}, as chosen."]
    if table.lacks_b:
        raise InputError(table.lacks_b)
    if (named := table.named_b()) is not None:
        return named, [] if table.b_is_last else [
            f"b is column {named + 1}, headed {quoted(table.name(named))}."
        ]
    last = max(table.usual_columns(), default=table.width - 1)
    return last, [f"No column is headed b, so b is the last column of numbers ({table.title(last)})."]


def _vector(table: Table) -> tuple[Array, tuple[str, ...]]:
    named = table.named_b()
    chosen = table.usual_columns() if named is None else [named]
    try:
        values = table.columns(chosen)
    except InputError as error:
        raise InputError(f"In the file for b: {error}") from None
    if 1 not in values.shape:
        raise InputError(
            f"The file for b holds {len(values)} × {len(chosen)} numbers. It needs one row or one column."
        )
    skipped = (f"Left out {table.title(j)}." for j in range(min(table.width, 10)) if j not in chosen)
    return values.reshape(-1), (*table.notes, *(skipped if len(chosen) == 1 else ()))


def _refuse_other_order(of_A: tuple[str, ...], of_b: tuple[str, ...]) -> None:
    if sorted(of_A) == sorted(of_b):
        row = next(i for i, name in enumerate(of_A) if name != of_b[i])
        raise InputError(
            f"Row {row + 1} is {quoted(of_A[row])} in A's file but {quoted(of_b[row])} in b's. "
            "Put the rows in the same order."
        )
