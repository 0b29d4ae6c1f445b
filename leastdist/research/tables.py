"""Tables 4.1 and 4.2, computed afresh and set beside the print."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from leastdist.methods.certified import CertifiedSolution, instance_of
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem, Settings
from leastdist.numerics.arrays import Array
from leastdist.research import printed
from leastdist.research.plots import Curve, PlayableRun, Plot, PlotPoint
from leastdist.research.printed import PrintedRow

if TYPE_CHECKING:
    import pandas as pd

CAPTIONS = {
    "4.1": "Table 4.1: λ = ½, for nine values of p",
    "4.2": "Table 4.2: p = 3, for ten values of λ = 1/δ",
}
EXAMPLE = (
    "The example fits a line x₁ + x₂t with x ≥ 0 to six points (Barrodale and Young, 1966). "
    "The tolerance is ε = 10⁻⁶. We read the tables' ρ as ‖b − Ax‖ₚ, and their count as the number of passes "
    "through step 1, k + 1."
)
DIFFERENCES = (
    "Δ is computed minus printed. A run stops within ε of the optimum, so the last digits can differ."
)
OCR_NOTE = (
    "The printed values and the misprints were read from OCR text of the thesis, not from its page images. "
    "Check the page before you cite one."
)
COUNT_TITLE = "passes through step 1"


def example(p: float, step_fraction: float = 0.5, tol: float = printed.TOL) -> Problem:
    """Chapter 4's example."""
    settings = Settings(tol, step_fraction=step_fraction)
    return Problem(np.array(printed.A), np.array(printed.B), p, Kind.LEAST_ERROR, settings)


@cache
def example_run(p: float, step_fraction: float = 0.5, tol: float = printed.TOL) -> CertifiedSolution:
    return solve_problem(example(p, step_fraction, tol), Kind.LEAST_ERROR, method="thesis")


@cache
def example_optimum(p: float) -> CertifiedSolution:
    """By the fast solver, whose bounds are a thousand times closer than the thesis's ε."""
    return solve_problem(example(p), Kind.LEAST_ERROR)


@dataclass(frozen=True, eq=False)
class RowCheck:
    """A printed row, the same run today, and the optimum with its certificate."""

    row: PrintedRow
    run: CertifiedSolution
    optimum: CertifiedSolution

    @property
    def replay(self) -> PlayableRun:
        return PlayableRun(self.row.label, example(self.row.p, self.row.step_fraction))

    @property
    def passes(self) -> int:
        return len(self.run.history)

    @property
    def rho(self) -> float:
        return float(self.row.rho)

    @property
    def printed_x(self) -> Array:
        return np.array(self.row.x, dtype=float)

    @property
    def rho_of_printed_x(self) -> float:
        return instance_of(self.run).value(self.printed_x)

    @property
    def rounding_allowance(self) -> float:
        """How far the two can differ if each printed number is off by one in its last place."""
        instance = instance_of(self.run)
        slopes = np.abs(instance.A.T @ instance.norm.gradient(instance.b - instance.A @ self.printed_x))
        # A printed 0.0 is taken to be as exact as the x₁ beside it.
        places = [_last_place(entry or self.row.x[0]) for entry in self.row.x]
        return float(slopes @ places) + _last_place(self.row.rho)

    @property
    def rho_fits_x(self) -> bool:
        return abs(self.rho - self.rho_of_printed_x) <= self.rounding_allowance

    @property
    def excess(self) -> float:
        """How far the printed ρ lies above the optimum, relative to ρ as in the thesis's stopping rule."""
        return (self.rho - self.optimum.value) / self.rho

    @property
    def rho_is_optimal(self) -> bool:
        """False only when the certificate rules it out, even allowing for ε and the last printed digit."""
        allowed = printed.TOL * self.rho + _last_place(self.row.rho)
        return self.optimum.lower_bound - allowed <= self.rho <= self.optimum.value + allowed


def check_row(row: PrintedRow) -> RowCheck:
    return RowCheck(row, example_run(row.p, row.step_fraction), example_optimum(row.p))


def check_table(table: str) -> list[RowCheck]:
    return [check_row(row) for row in printed.TABLES[table]]


def check_both_tables() -> list[RowCheck]:
    return [check for table in printed.TABLES for check in check_table(table)]


def table_frame(table: str) -> "pd.DataFrame":
    """The table as text cells, so that every format shows the digits that were printed."""
    import pandas as pd

    return pd.DataFrame([_cells(check) for check in check_table(table)])


def _cells(check: RowCheck) -> dict[str, str]:
    row, x = check.row, check.run.history[-1].x
    digits = _decimals(row.rho)
    by_p = {"p": f"{row.p:g}"}
    by_fraction = {"δ": f"{row.delta:g}", "λ": f"{row.step_fraction:.3f}"}
    return {
        **(by_p if row.table == "4.1" else by_fraction),
        "x₁ printed": str(row.x[0]),
        "x₁ computed": f"{x[0]:.{digits}f}",
        "Δx₁": f"{x[0] - check.printed_x[0]:+.1e}",
        "x₂ printed": str(row.x[1]),
        "x₂ computed": f"{x[1]:.{digits}f}",
        "Δx₂": f"{x[1] - check.printed_x[1]:+.1e}",
        "ρ printed": str(row.rho),
        "ρ computed": f"{check.run.value:.{digits}f}",
        "Δρ": f"{check.run.value - check.rho:+.1e}",
        "count printed": str(row.iterations),
        "count computed": str(check.passes),
        "Δcount": f"{check.passes - row.iterations:+d}",
        "printed ρ is": "optimal" if check.rho_is_optimal else "not optimal",
    }


def count_plot(table: str) -> Plot:
    """Both counts against the table's variable. A point's target is its row."""
    checks = check_table(table)
    name = "p" if table == "4.1" else "λ"
    printed_counts, computed_counts = [], []
    for index, check in enumerate(checks):
        row = check.row
        x = row.p if table == "4.1" else row.step_fraction
        note = f"{row.label}: printed {row.iterations}, computed {check.passes}"
        printed_counts.append(PlotPoint(x, row.iterations, note, index))
        computed_counts.append(PlotPoint(x, check.passes, note, index))
    return Plot(
        f"Iterations against {name}",
        f"The printed and the computed counts of Table {table} against {name}.",
        name,
        COUNT_TITLE,
        [Curve("computed", sorted(computed_counts)), Curve("printed", sorted(printed_counts), True)],
    )


def rows_in_words(checks: list[RowCheck]) -> str:
    return in_words(check.row.label for check in checks)


def in_words(items: Iterable[str]) -> str:
    labels = list(items)
    return " and ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))


def _decimals(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)


def _last_place(number: Decimal) -> float:
    return 10.0 ** -_decimals(number)
