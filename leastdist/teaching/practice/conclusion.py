"""How a worked solution ends: why the run stopped, and the proof of its result."""

import math

from leastdist.io.notation import at_least, at_most
from leastdist.methods.certified import Status
from leastdist.model.problem import Kind
from leastdist.pictures.printed_proof import (
    Printed,
    PrintedCertificate,
    between,
    printed_answer,
)
from leastdist.pictures.run import Run
from leastdist.teaching.certificate_words import WEAK_DUALITY
from leastdist.teaching.exhibit import shown

DIGITS = 8
ROUNDED = "A vector after ≈ is rounded for printing, and what is said of it holds before the rounding."


def conclusion(run: Run) -> list[str]:
    """Paragraphs, in the markup of `io.notation`."""
    if run.infeasible:
        return _refutation(run)
    kind, (point, certificate) = run.instance.kind, printed_answer(run.solution, DIGITS)
    bounds = between(certificate.y.bound, point.bound if point else math.inf, DIGITS)
    said = [_ending(run), _upper_bound(kind, point), _lower_bound(kind, certificate)]
    said.append(f"Together these prove that {bounds}.")
    return said if _is_exact(certificate.y) and (not point or _is_exact(point)) else [*said, ROUNDED]


def _ending(run: Run) -> str:
    solution = run.solution
    where = f" at $k = {run.history[-1].k}$" if run.iterates else ""
    gap = f", with a relative gap of {shown(solution.gap, 2)}" if 0 < solution.gap < math.inf else ""
    if solution.status is Status.ITERATION_LIMIT:
        return f"The run was cut short{where}{gap}. Its bounds have not met, but they hold."
    if solution.status is Status.STALLED:
        return f"Rounding keeps the run from getting further{where}{gap}. Its bounds hold all the same."
    if run.iterates:
        return f"The stopping test is met{where}{gap}. The result can be checked without the algorithm."
    if not run.instance.b.any():
        return "Since $b = 0$, the answer is $x = 0$."
    if solution.lower_bound > 0:
        return "The answer can be checked without knowing how it was found."
    if run.instance.is_fit:
        nearly = ", or within rounding of it" * (solution.value > 0)
        return (
            f"The point $b$ lies in the cone of the columns of $A${nearly}, so there is no error to reduce."
        )
    return "Since $b ≤ 0$, the point $x = 0$ meets every constraint, and nothing is shorter."


def _upper_bound(kind: Kind, point: Printed | None) -> str:
    if point is None:
        return "No feasible $x$ was found, so there is no upper bound."
    feasible = {
        Kind.LEAST_ERROR: "No entry is negative, and its error is $‖b − Ax‖",
        Kind.LEAST_NORM: "No entry is negative, it solves $Ax = b$, and its length is $‖x‖",
        Kind.LEAST_DISTANCE: "It satisfies $Ax ≥ b$, and its length is $‖x‖",
    }[kind]
    return f"For the upper bound, take $x {point.text}$. {feasible} ≤ {at_most(point.bound, DIGITS)}$."


def _lower_bound(kind: Kind, certificate: PrintedCertificate) -> str:
    y = certificate.y
    taken = f"$y {y.text}$" + (f" and $ξ {certificate.xi}$" if kind is Kind.LEAST_NORM else "")
    if not y.values.any():
        return f"For the lower bound, take {taken}. That gives 0, and no norm is below 0."
    combined = f"$A^T y {certificate.combined}$"
    facts = {
        # Rounded, an entry of Aᵀy that is 0 may look positive.
        Kind.LEAST_ERROR: f"Then {combined}, which has no positive entry, and $‖y‖′ ≤ 1$"
        if _is_exact(y)
        else "Then $A^T y ≤ 0$ and $‖y‖′ ≤ 1$",
        Kind.LEAST_NORM: f"Then $ξ ≥ 0$, and $A^T y + ξ {certificate.g}$ has a dual norm of at most 1",
        Kind.LEAST_DISTANCE: f"No entry is negative, and {combined} has a dual norm of at most 1",
    }[kind]
    return (
        f"For the lower bound, take {taken}. {facts}. So {WEAK_DUALITY[kind]}, and "
        f"$(b, y) ≥ {at_least(y.bound, DIGITS)}$."
    )


def _refutation(run: Run) -> list[str]:
    y, _, combined = run.refutation
    if run.instance.rows.equations[0]:
        claim, rows = "No $x ≥ 0$ solves $Ax = b$", "equations"
        reason = "No coefficient is positive, so no $x ≥ 0$ makes the left side positive"
    else:
        claim, rows = "No $x$ satisfies $Ax ≥ b$", "constraints"
        reason = "No weight is negative, so a solution would satisfy the sum too. But its left side is 0"
    said = [
        f"{claim}. To see this, add up the {rows} with the weights $y {y.text}$. The sum has the "
        f"coefficients $A^T y {combined}$ on the left, and $(b, y) ≥ {at_least(y.bound)}$ on the right. "
        f"{reason}, whereas the right side is positive."
    ]
    return said if _is_exact(y) else [*said, ROUNDED]


def _is_exact(printed: Printed) -> bool:
    return printed.text.startswith("=")
