"""Tables 4.1 and 4.2, computed afresh and set beside the print."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

import numpy as np
import pandas as pd

from leastdist.io.notation import vector
from leastdist.methods.certified import CertifiedSolution, instance_of
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem, Settings
from leastdist.numerics.arrays import Array
from leastdist.proof.certificate import dual_length
from leastdist.research import printed
from leastdist.research.plots import Curve, PlayableRun, Plot, PlotPoint
from leastdist.research.printed import PrintedRow

CAPTIONS = {
    "4.1": "Table 4.1: λ = ½, for nine values of p",
    "4.2": "Table 4.2: p = 3, for ten values of λ = 1/δ",
}
EXAMPLE = (
    "The example fits a line x₁ + x₂t with x ≥ 0 to six points (Barrodale and Young, 1966). "
    "ρ is ‖b − Ax‖ₚ, the tolerance is ε = 10⁻⁶, and a count is the number of passes through step 1, k + 1."
)
DIFFERENCES = (
    "Δ is computed minus printed. A run stops within ε of the optimum, so the last digits can differ."
)
OCR_NOTE = (
    "The printed values and the misprints were read from OCR text of the thesis, not from its page images. "
    "Check the page before you cite one."
)
COUNT_TITLE = "passes through step 1"
PROOF_DIGITS = 12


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


def table_frame(table: str) -> pd.DataFrame:
    """The table as text cells, so that every format shows the digits that were printed."""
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


def summary(table: str) -> str:
    """What the comparison shows, in a few sentences."""
    checks = check_table(table)
    beaten = [check for check in checks if not check.rho_is_optimal]
    unfit = [check for check in checks if check.rho_is_optimal and not check.rho_fits_x]
    text = f"The printed ρ is optimal within ε in {len(checks) - len(beaten)} of {len(checks)} rows."
    if beaten:
        text += f" It is not optimal for {rows_in_words(beaten)}."
    for check in unfit:
        text += f" For {check.row.label} ρ is good, but the printed x gives {check.rho_of_printed_x:.7f}."
    furthest = max(abs(check.passes - check.row.iterations) for check in checks)
    return f"{text} The counts, which depend on the line search, differ from the print by at most {furthest}."


def proofs(checks: list[RowCheck]) -> dict[str, list[str]]:
    """A heading and a proof for each row whose printed ρ is not optimal."""
    beaten = [check for check in checks if not check.rho_is_optimal]
    return {f"Proof that ρ is not optimal for {check.row.label}": _proof(check) for check in beaten}


def _proof(check: RowCheck) -> list[str]:
    """Steps that can be checked with a calculator: the numbers are worked from x and y as they are shown."""
    best, instance = check.optimum, instance_of(check.optimum)
    assert best.x is not None
    x, y = best.x.round(PROOF_DIGITS), best.y.round(PROOF_DIGITS)
    return [
        f"x = {vector(x, 15)} is feasible, as x ≥ 0, and ‖b − Ax‖ₚ = {instance.value(x):.9f}.",
        f"The printed ρ = {check.row.rho} is larger by {check.rho - instance.value(x):.6f}. "
        f"Relative to ρ that is {check.excess / printed.TOL:,.0f} times the tolerance ε.",
        f"y = {vector(y, 15)} has Aᵀy = {vector((instance.A.T @ y).round(9), 15)} ≤ 0 and "
        f"‖y‖′ = {dual_length(instance, y):.9f}, both to nine decimals.",
        f"So no x ≥ 0 does better than (b, y) = {instance.b @ y:.9f}, and the x above is optimal.",
    ]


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
    labels = [check.row.label for check in checks]
    return " and ".join(filter(None, [", ".join(labels[:-1]), *labels[-1:]]))


def _decimals(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)


def _last_place(number: Decimal) -> float:
    return 10.0 ** -_decimals(number)
