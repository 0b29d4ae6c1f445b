"""The fields in which a problem is typed: what each shows, and what typing in it does to the problem."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from leastdist.errors import InputError
from leastdist.io.limits import check_constraints
from leastdist.io.numbers import format_number, parse_exponent, parse_number
from leastdist.methods.method import THESIS_NAME
from leastdist.model.constraint_edits import in_force, resized, sum_rows, unless_usual, with_sum
from leastdist.model.constraints import Constraints
from leastdist.model.problem import Kind, NormChoice, NormFamily, Problem, Settings
from leastdist.player.session.bound_texts import Entry, entries_of, read_entries

GRID, EXPONENT, NEWTON, FAMILY, NORM_NUMBERS = "grid", "p", "newton", "family", "norm_numbers"
METHOD, BOUNDS, SUM = "method", "bounds", "sum"
SETTINGS = {"tol": "Tolerance ε", "step_fraction": "Step fraction λ", "max_iter": "Iteration limit"}
MAX_ROWS, MAX_COLUMNS = 40, 15

Cells = list[list[str]]


def fits_the_grid(problem: Problem) -> bool:
    return len(problem.A) <= MAX_ROWS and len(problem.A.T) <= MAX_COLUMNS


def shown_in(name: str, problem: Problem) -> Any:
    choice = problem.norm_choice
    if name == GRID:
        return [list(map(format_number, row)) for row in np.column_stack([problem.A, problem.b]).tolist()]
    if name == FAMILY:
        return choice and choice.family.value
    if name == NORM_NUMBERS:
        rows = np.atleast_2d(choice.numbers).tolist() if choice else []
        return "\n".join(" ".join(map(format_number, row)) for row in rows)
    if name == BOUNDS:
        return entries_of(in_force(problem, problem.kind or Kind.LEAST_ERROR))
    if name == SUM:
        return bool(problem.constraints and sum_rows(problem.constraints).any())
    if name == METHOD:
        return problem.method or THESIS_NAME
    if name == NEWTON or (name in SETTINGS and isinstance(getattr(problem.settings, name), str)):
        return getattr(problem.settings, name)
    return format_number((problem.p or 2) if name == EXPONENT else getattr(problem.settings, name))


def with_typed(name: str, typed: Any, problem: Problem, kind: Kind) -> Problem:
    """Raises InputError, with the cause and the place, if it cannot be read."""
    if name == GRID:
        changed = _with_cells(problem, typed, kind)
    elif name == EXPONENT:
        changed = replace(problem, p=parse_exponent(typed))
    elif name == FAMILY:
        family, size = NormFamily(typed) if typed else None, kind.measured_size(problem.A)
        choice = NormChoice(family, _first_numbers(family, size)) if family else None
        changed = replace(problem, norm_choice=choice)
    elif name == NORM_NUMBERS:
        changed = _with_norm_numbers(problem, typed)
    elif name == BOUNDS:
        changed = _with_bounds(problem, typed, kind)
    elif name == SUM:
        changed = with_constraints(problem, with_sum(in_force(problem, kind), typed), kind)
    elif name == METHOD:
        changed = replace(problem, method=None if typed == THESIS_NAME else typed)
    else:
        value = bool(typed) if name == NEWTON else _setting(name, typed)
        changed = replace(problem, settings=replace(problem.settings, **{name: value}))  # type: ignore[arg-type]
    changed.norm(kind)
    return changed


def with_constraints(problem: Problem, constraints: Constraints, kind: Kind) -> Problem:
    check_constraints(constraints)
    return replace(problem, constraints=unless_usual(constraints, kind))


def _with_bounds(problem: Problem, entries: list[Entry], kind: Kind) -> Problem:
    (low, high), faults = read_entries(entries)
    if faults:
        raise InputError(next(iter(faults.values())))
    return with_constraints(problem, replace(in_force(problem, kind), low=low, high=high), kind)


def _setting(name: str, text: str) -> float | str:
    if not text.strip():
        raise InputError(
            f"{SETTINGS[name]} is empty. It is usually {format_number(getattr(Settings, name))}."
        )
    is_schedule = name == "step_fraction" and text.strip().isalpha()
    return text.strip().lower() if is_schedule else parse_number(text, SETTINGS[name])


def norm_numbers_label(family: NormFamily) -> str:
    return "Weights" if family is NormFamily.WEIGHTED else "M"


def read_cells(cells: Cells) -> tuple[np.ndarray, dict[tuple[int, int], str]]:
    """The numbers, with b as the last column, and a message for each cell that is not one."""
    table, faults = np.zeros((len(cells), len(cells[0]))), {}
    for i, j in np.ndindex(table.shape):
        place = f"Row {i + 1}, column {j + 1}" + (" (b)" if j == table.shape[1] - 1 else "")
        try:
            table[i, j] = parse_number(cells[i][j], place)
        except InputError as error:
            faults[i, j] = str(error)
    return table, faults


def _with_cells(problem: Problem, cells: Cells, kind: Kind) -> Problem:
    table, faults = read_cells(cells)
    if faults:
        more = f" Other cells to mend: {len(faults) - 1}." if len(faults) > 1 else ""
        raise InputError(next(iter(faults.values())) + more)
    A, b, constraints = table[:, :-1], table[:, -1], problem.constraints
    if constraints and len(A.T) != len(problem.A.T):
        constraints = unless_usual(resized(constraints, len(A.T), kind), kind)
    return replace(
        problem,
        A=A,
        b=b,
        constraints=constraints,
        row_names=_resized(problem.row_names, len(A), "row"),
        column_names=_resized(problem.column_names, len(A.T), "column"),
        norm_choice=problem.norm_choice and problem.norm_choice.resized(kind.measured_size(A)),
        notes=problem.warnings,  # the other cells still come from that reading
    )


def _resized(names: tuple[str, ...], count: int, word: str) -> tuple[str, ...]:
    return names and (*names[:count], *(f"{word} {index + 1}" for index in range(len(names), count)))


def _with_norm_numbers(problem: Problem, text: str) -> Problem:
    if problem.norm_choice is None:
        return problem
    family = problem.norm_choice.family
    rows = _read_rows(text, norm_numbers_label(family))
    return replace(
        problem, norm_choice=NormChoice(family, rows.ravel() if family is NormFamily.WEIGHTED else rows)
    )


def _first_numbers(family: NormFamily, size: int) -> np.ndarray:
    """A valid choice to start from, whose ball visibly differs from the plain one."""
    if family is NormFamily.WEIGHTED:
        return 1.0 + 3 * (np.arange(size) % 2)
    above = 0.4 * np.eye(size, k=1)
    return np.eye(size) + above + (above.T if family is NormFamily.ELLIPTIC else 0)


def _read_rows(text: str, name: str) -> np.ndarray:
    """Rows end at a line break or a semicolon; spaces part the numbers, and a comma may come before them."""
    lines = [
        re.split(r",?\s+", line.strip()) for line in re.split(r"[;\n]", text.strip(" \n[]")) if line.strip()
    ]
    if not lines:
        raise InputError(f"{name} is empty. Type numbers with spaces between them.")
    for index, cells in enumerate(lines):
        if len(cells) != len(lines[0]):
            raise InputError(
                f"Row {index + 1} of {name} has {len(cells)} entries, but row 1 has {len(lines[0])}."
            )
        if any("," in cell for cell in cells):
            raise InputError(
                f"Row {index + 1} of {name} has a comma inside a number. Use points and spaces: 1.5 2."
            )
    places = [
        [f"{name}, row {i + 1}, column {j + 1}" for j in range(len(lines[0]))] for i in range(len(lines))
    ]
    return np.array([list(map(parse_number, cells, row)) for cells, row in zip(lines, places, strict=True)])
