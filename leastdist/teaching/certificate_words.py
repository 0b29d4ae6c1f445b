"""Why x and y settle a problem, for someone who does not trust the solver."""

from leastdist.io.notation import at_least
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
    if solution.status is Status.INFEASIBLE:
        margin = at_least(float(instance.b @ solution.y), 10)
        return f"{_CONTRADICTION[instance.kind]}, but $(b, y)$ is at least {margin}."
    if solution.status is Status.OPTIMAL and solution.lower_bound == 0:
        return "No norm is below 0, so $y = 0$ is all the proof that is needed."
    return (
        f"{_DUAL_CONSTRAINTS[instance.kind]}, where $‖·‖′$ is the dual norm. So "
        f"{WEAK_DUALITY[instance.kind]}, which is at least {at_least(solution.lower_bound, 10)}."
    )
