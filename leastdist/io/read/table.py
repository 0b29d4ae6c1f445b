"""What every reader returns."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from leastdist.errors import InputError
from leastdist.io.numbers import quoted
from leastdist.io.read.grid.roles import NUMBERS, Decision, Layout, Note, Role
from leastdist.model.constraints import Constraints
from leastdist.model.problem import Kind, Problem
from leastdist.numerics.arrays import Array

Shapes = Mapping[str, tuple[int, ...]]  # by variable


class SheetError(InputError):
    """No sheet could be picked. The error lists them, so that one can be chosen."""

    def __init__(self, message: str, sheets: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.sheets = sheets


class VariableError(InputError):
    """A and b could not be picked from a source's variables. Others may do, so the error lists them."""

    def __init__(self, message: str, variables: Shapes) -> None:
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
    roles: Mapping[int, Decision] = field(default_factory=dict)  # of the columns that are not plain numbers
    b_is_last: bool = False  # the source named A and b itself
    lacks_b: str = ""  # when the source named A alone, the message that says so
    p: float | None = None
    stored: Problem | None = None  # a problem file, for its settings, norm and method
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    warnings: tuple[str, ...] = ()  # those notes that are guesses about which numbers are read
    kind: Kind | None = None  # where the source says which problem it is
    constraints: Constraints | None = (
        None  # those that the source states, on the unknown of each column but b
    )
    variables: Shapes = field(default_factory=dict)  # those that could be A or b
    taken: VariableChoice = NO_CHOICE
    layout: Layout | None = None  # for a source that is a grid of cells
    fault: str = ""  # why the grid gives no numbers as its rows stand
    b_rows: "Table | None" = None  # the rows whose role is b
    b_sheet: "Table | None" = None

    @property
    def width(self) -> int:
        return self.values.shape[1]

    @property
    def positions(self) -> Sequence[int]:
        """Where each column stands among the source's cells, which may have empty columns too."""
        return self.layout.positions if self.layout else range(self.width)

    def name(self, j: int) -> str:
        return self.column_names[j] if self.column_names else ""

    def title(self, j: int) -> str:
        return f"column {j + 1}" + (f" ({quoted(self.name(j))})" if self.name(j) else "")

    def usual_columns(self) -> list[int]:
        return [j for j in range(self.width) if self.roles.get(j, NUMBERS).role is Role.A]

    def all_notes(self) -> list[Note]:
        own = [Note(text, text in self.warnings) for text in dict.fromkeys((*self.notes, *self.warnings))]
        return own + list(self.layout.notes if self.layout else ())

    def find_column(self, wanted: str | int) -> int:
        """A column by its heading, or by its number from 1."""
        if self.fault:
            raise InputError(self.fault)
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

    def warning(self, *warnings: str) -> "Table":
        return replace(self.noting(*warnings), warnings=(*warnings, *self.warnings))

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
        kind=problem.kind,
        constraints=problem.constraints,
        notes=problem.notes,
        warnings=problem.warnings,
    )
