"""Why x and y settle a problem, for someone who does not trust the solver."""

from typing import NamedTuple

from leastdist.io.notation import at_least, number
from leastdist.io.write.multipliers import bounds_pushed, named_multipliers, row_multipliers
from leastdist.methods.certified import CertifiedSolution, Status, instance_of
from leastdist.model.problem import Kind

_DUAL_CONSTRAINTS = {
    Kind.LEAST_ERROR: "$y$ has $A^T y ≤ 0$ and $‖y‖′ ≤ 1$",
    Kind.LEAST_NORM: "$y$ and $ξ ≥ 0$ have $‖A^T y + ξ‖′ ≤ 1$",
    Kind.LEAST_DISTANCE: "$y$ has $y ≥ 0$ and $‖A^T y‖′ ≤ 1$",
}
WEAK_DUALITY = {
    Kind.LEAST_ERROR: "every $x ≥ 0$ has $‖b − Ax‖ ≥ (b − Ax, y) ≥ (b, y)$",
    Kind.LEAST_NORM: "every feasible $x$ has $‖x‖ ≥ (x, A^T y + ξ) ≥ (b, y)$",
    Kind.LEAST_DISTANCE: "every feasible $x$ has $‖x‖ ≥ (x, A^T y) ≥ (b, y)$",
}
_CONTRADICTION = {
    Kind.LEAST_NORM: "$y$ has $A^T y ≤ 0$. A solution $x ≥ 0$ would give $(b, y) = (x, A^T y) ≤ 0$",
    Kind.LEAST_DISTANCE: "$y$ has $y ≥ 0$ and $A^T y = 0$. A solution would give $(b, y) ≤ (x, A^T y) = 0$",
}


def certificate_in_words(solution: CertifiedSolution) -> str:
    """In the markup of `io.notation`."""
    instance = instance_of(solution)
    if solution.status is Status.INFEASIBLE and instance.constraints:
        return _any_contradiction(solution)
    if solution.status is Status.INFEASIBLE:
        margin = at_least(float(instance.b @ solution.y), 10)
        return f"{_CONTRADICTION[instance.kind]}, but $(b, y)$ is at least {margin}."
    if solution.status is Status.OPTIMAL and solution.lower_bound == 0:
        return "No norm is below 0, so $y = 0$ is all the proof that is needed."
    if instance.constraints:
        return _any_bound(solution)
    return (
        f"{_DUAL_CONSTRAINTS[instance.kind]}, where $‖·‖′$ is the dual norm. So "
        f"{WEAK_DUALITY[instance.kind]}, which is at least {at_least(solution.lower_bound, 10)}."
    )


class _Sums(NamedTuple):
    """The constraints added up with their multipliers: x's coefficients, and the right side.

    `signs` is a sentence on what makes the sum an inequality ≥, and `legend` explains the right side.
    """

    left: str
    right: str
    signs: str
    legend: str


def _any_bound(solution: CertifiedSolution) -> str:
    left, right, signs, legend = _sums(solution, with_fitted=True)
    if instance_of(solution).is_fit:
        holds, chain = f"${left} = 0$ and $‖y‖′ ≤ 1$", "‖b − Ax‖ ≥ (b − Ax, y)"
    else:
        holds, chain = f"$‖{left}‖′ ≤ 1$", f"‖x‖ ≥ (x, {left})"
    return (
        f"The multipliers have {holds}, where $‖·‖′$ is the dual norm. {signs}So every feasible $x$ has "
        f"${chain} ≥ {right}$, which is at least {at_least(solution.lower_bound, 10)}.{legend}"
    )


def _any_contradiction(solution: CertifiedSolution) -> str:
    left, right, signs, legend = _sums(solution, with_fitted=False)
    v, (xi, bounds) = row_multipliers(solution), bounds_pushed(solution)
    total = float(instance_of(solution).rows.k[: len(v)] @ v + xi @ bounds)
    return (
        f"The multipliers have ${left} = 0$. {signs}So a feasible $x$ would give "
        f"$0 = (x, {left}) ≥ {right}$, but that sum is positive: about {number(total, 3)}.{legend}"
    )


def _sums(solution: CertifiedSolution, with_fitted: bool) -> _Sums:
    rows = instance_of(solution).rows
    groups = rows.groups[bool(rows.fitted and not with_fitted) :]
    left = [f"{group.matrix}^T {group.multiplier}" for group in groups]
    right = [f"({group.condition[-1]}, {group.multiplier})" for group in groups]
    signs = [f"${group.multiplier} ≥ 0$" for group in groups if rows.inequalities[group.rows.start]]
    legend = ""
    if "ξ" in named_multipliers(solution):
        left, right = [*left, "ξ"], [*right, "(c, ξ)"]
        signs.append("each $ξ_j$ that is not 0 belongs to a bound")
        legend = " Here $c_j$ is the lower bound on $x_j$ where $ξ_j > 0$, and the upper where $ξ_j < 0$."
    return _Sums(" + ".join(left), " + ".join(right), f"Also {', and '.join(signs)}. " * bool(signs), legend)
