"""An answer as two tables: one row for each unknown, and one for each row of A."""

import numpy as np
import pandas as pd

from leastdist.model.problem import Kind, Problem
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array


def unknown_names(problem: Problem) -> list[str]:
    return list(problem.column_names) or [f"x{j + 1}" for j in range(problem.A.shape[1])]


def row_names(problem: Problem) -> list[str]:
    return list(problem.row_names) or [f"row {i + 1}" for i in range(len(problem.A))]


def unknowns_table(problem: Problem, kind: Kind, x: Array, y: Array, xi: Array | None) -> pd.DataFrame:
    products = problem.A.T @ y
    table = pd.DataFrame({"unknown": unknown_names(problem), "x": x, "Aᵀy": products})
    if kind is not Kind.LEAST_DISTANCE:
        # The thesis method only nears 0, so an unknown also counts when its multiplier outweighs it.
        multipliers = _shares(-products if xi is None else xi, np.abs(problem.A).T @ np.abs(y))
        # In Problem 1 the unknowns may be in any units, so compare what each adds to Ax.
        whole = np.abs(problem.b).max() if kind is Kind.LEAST_ERROR else x.max()
        sizes = _shares(x * np.abs(problem.A).max(axis=0) if kind is Kind.LEAST_ERROR else x, whole)
        table["active"] = (x == 0) | (multipliers > np.maximum(sizes, tolerances.ACTIVE))
    return table


def _shares(parts: Array, whole: Array | float) -> Array:
    return np.divide(parts, whole, out=np.zeros_like(parts), where=whole > 0)


def rows_table(problem: Problem, kind: Kind, x: Array | None, y: Array) -> pd.DataFrame:
    """With no x, the rows that the proof of infeasibility uses are the active ones."""
    table = pd.DataFrame({"row": row_names(problem), "b": problem.b})
    if x is None:
        return table.assign(y=y, active=y != 0)
    fitted = problem.A @ x
    table = table.assign(**{"Ax": fitted, "b − Ax": problem.b - fitted, "y": y})
    if kind is Kind.LEAST_DISTANCE:
        terms = np.abs(problem.A) @ np.abs(x) + np.abs(problem.b)
        table["active"] = fitted - problem.b <= tolerances.ACTIVE * terms
    return table
