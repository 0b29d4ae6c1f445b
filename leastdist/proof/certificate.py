"""What x and y prove about a problem, judged from A and b alone."""

import math
from dataclasses import replace

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array
from leastdist.proof.verdict import Finding, Verdict, all_hold, non_negative, within

TRUSTED = "the gap can be trusted"  # a condition that is listed only when it fails


def dual_length(instance: Instance, y: Array, xi: Array | None = None) -> float:
    """The norm that a dual vector must keep at or below 1. The rounding in Aᵀy counts against it."""
    if instance.kind is Kind.LEAST_ERROR:
        return float(instance.dual_norm(y))
    g, rounding = y @ instance.A, EPS * (np.abs(y) @ instance.sizes)
    if instance.kind is Kind.LEAST_DISTANCE:
        return float(instance.dual_norm(np.abs(g) + rounding))
    if xi is None:
        return float(instance.dual_norm(np.maximum(g + rounding, 0)))
    # Where ξ cancels a negative entry, a slightly different ξ would cancel its rounding too.
    return float(instance.dual_norm(g + xi + np.maximum(rounding - xi, 0)))


def within_dual_ball(
    instance: Instance, y: Array, xi: Array | None, factor: float
) -> tuple[Array, Array | None]:
    """y and ξ times the factor, and shorter still if their new rounding takes them outside the ball."""
    for retreat in (2, 4, 16, 256):
        y = y * factor
        if xi is not None:
            xi = np.maximum(-(y @ instance.A), 0) if isinstance(instance.norm, LpNorm) else xi * factor
        excess = dual_length(instance, y, xi) - 1
        if not excess > tolerances.STRICT_SLACK:
            break
        factor = 1 / (1 + (retreat if excess < tolerances.SMALL_EXCESS else 1) * excess)
    return y, xi


def relative_gap(instance: Instance, value: float, lower_bound: float) -> float:
    if value == math.inf:
        return math.inf
    return 0.0 if value - lower_bound <= _closed_gap(instance) else (value - lower_bound) / (value or 1.0)


def primal_findings(instance: Instance, x: Array) -> list[Finding]:
    findings = [] if instance.kind is Kind.LEAST_DISTANCE else [non_negative("x", x)]
    if instance.kind is Kind.LEAST_ERROR:
        rounding = _rounding_in_value(instance, x)
        if not rounding <= tolerances.COMPUTABLE * instance.length_of_b:
            findings.append(
                Finding("Ax can be computed", False, f"x is so large that rounding is {rounding:.2g}")
            )
        return findings
    short, terms = _shortfall(instance, x)
    allowed = tolerances.SLACK * terms + tolerances.SLACK_FLOOR * np.abs(x).max() * instance.row_sizes
    allowed = np.minimum(allowed, _ceilings(instance) - EPS * terms)
    return [
        *findings,
        within("Ax = b" if instance.kind is Kind.LEAST_NORM else "Ax ≥ b", short, allowed, "row"),
    ]


def dual_findings(instance: Instance, y: Array, xi: Array | None = None) -> list[Finding]:
    if instance.kind is Kind.LEAST_ERROR:
        allowed = (
            tolerances.SLACK * (np.abs(y) @ instance.sizes)
            + tolerances.SLACK_FLOOR * np.abs(y).max() * instance.column_sizes
        )
        signs, inside = [within("Aᵀy ≤ 0", y @ instance.A, allowed, "column")], "y"
    elif instance.kind is Kind.LEAST_DISTANCE:
        signs, inside = [non_negative("y", y)], "Aᵀy"
    elif xi is None:
        signs, inside = [], "(Aᵀy)₊"
    else:
        signs, inside = [non_negative("ξ", xi)], "Aᵀy + ξ"
    length = dual_length(instance, y, xi)
    return [*signs, Finding(f"‖{inside}‖′ ≤ 1", length <= 1 + tolerances.SLACK, f"it is {length:.10g}")]


def infeasibility_findings(instance: Instance, y: Array, slack: float = tolerances.SLACK) -> list[Finding]:
    product, terms = float(instance.b @ y), float(np.abs(instance.b) @ np.abs(y))
    clear = product > tolerances.INFEASIBILITY_MARGIN * terms
    detail = f"it is {product:.10g}" + ("" if clear or product <= 0 else ", too near 0 to trust")
    # A y that misses by δ rules out only the x below (b, y)/δ, so a narrow margin needs a small miss.
    slack = (
        min(slack, max(tolerances.MISS_BY_MARGIN * product / terms, tolerances.LEAST_MISS))
        if clear
        else slack
    )
    g, allowed = y @ instance.A, slack * (np.abs(y) @ instance.sizes)
    if instance.kind is Kind.LEAST_NORM:
        signs = [within("Aᵀy ≤ 0", g, allowed, "column")]
    else:
        signs = [non_negative("y", y), within("Aᵀy = 0", np.abs(g), allowed, "column")]
    return [*signs, Finding("(b, y) > 0", clear, detail)]


def proves_infeasible(instance: Instance, y: Array) -> bool:
    return instance.kind is not Kind.LEAST_ERROR and all_hold(
        infeasibility_findings(instance, y, tolerances.STRICT_SLACK)
    )


def is_strictly_feasible(instance: Instance, x: Array, slack: float = tolerances.STRICT_SLACK) -> bool:
    """Whether an x with the right signs needs next to none of the tolerance, and no floor."""
    if instance.kind is Kind.LEAST_ERROR:
        return _rounding_in_value(instance, x) <= tolerances.COMPUTABLE * instance.length_of_b
    short, terms = _shortfall(instance, x)
    return bool((short <= np.minimum(slack * terms, _ceilings(instance) - EPS * terms)).all())


def is_strictly_polar(instance: Instance, y: Array, slack: float = tolerances.STRICT_SLACK) -> bool:
    """The same for Aᵀy ≤ 0."""
    return bool((y @ instance.A <= slack * (np.abs(y) @ instance.sizes)).all())


@np.errstate(over="ignore", invalid="ignore")
def judge(instance: Instance, x: Array | None, y: Array | None, xi: Array | None, tol: float) -> Verdict:
    findings: list[Finding] = []
    value, lower_bound = math.inf, 0.0
    if x is not None:
        findings += primal_findings(instance, x)
        value = instance.value(x) if all_hold(findings) else math.inf
    if y is not None and value == math.inf and instance.kind is not Kind.LEAST_ERROR:
        proof = infeasibility_findings(instance, y)
        if all_hold(proof):
            return Verdict(tuple(proof), False, True, math.inf, math.inf, math.nan)
        if x is None:
            findings += [
                replace(one, condition=f"to prove infeasibility, {one.condition}")
                for one in proof
                if not one.holds
            ]
    if y is not None:
        dual = dual_findings(instance, y, xi)
        findings += dual
        lower_bound = float(instance.b @ y) if all_hold(dual) else 0.0
    gap = relative_gap(instance, value, lower_bound)
    if x is not None and value < math.inf:
        bounds = f"it is {gap:.3g}, between {lower_bound:.10g} and {value:.10g}"
        findings.append(Finding(f"gap ≤ {tol:g}", gap <= tol, bounds))
        if all_hold(findings):
            findings += _doubts(
                instance, x, np.zeros_like(instance.b) if y is None else y, value, lower_bound, tol
            )
    return Verdict(tuple(findings), value < math.inf and all_hold(findings), False, value, lower_bound, gap)


def _doubts(
    instance: Instance, x: Array, y: Array, value: float, lower_bound: float, tol: float
) -> list[Finding]:
    """A closed gap proves nothing if tolerated violations, or rounding, could have closed it."""
    harmless = max(tol, tolerances.SLACK) * value + _closed_gap(instance)
    if instance.kind is Kind.LEAST_ERROR:
        violations_worth, rounding = float(x @ (y @ instance.A)), _rounding_in_value(instance, x)
    else:
        violations_worth, rounding = float(y @ (instance.b - instance.A @ x)), 0.0
    if violations_worth > harmless:
        # No x or y in double precision can do without violations in the last digits.
        last_digits = tolerances.LAST_DIGITS * float(
            np.abs(y) @ (instance.sizes @ np.abs(x) + np.abs(instance.b))
        )
        violations_worth -= min(last_digits, tolerances.FORGIVEN * value)
    # Rounding is seldom a hundredth of its worst case.
    doubt = max(violations_worth, rounding / 100)
    if doubt <= 10 * harmless and lower_bound - value <= harmless:
        return []
    doubt = max(doubt, lower_bound - value)
    return [Finding(TRUSTED, False, f"rounding and tolerated violations move the bounds by {doubt:.2g}")]


def _shortfall(instance: Instance, x: Array) -> tuple[Array, Array]:
    """By how much each constraint is missed, and the size of its terms."""
    short = instance.b - instance.A @ x
    terms = instance.sizes @ np.abs(x) + np.abs(instance.b)
    return np.abs(short) if instance.kind is Kind.LEAST_NORM else short, terms


def _rounding_in_value(instance: Instance, x: Array) -> float:
    return EPS * float(instance.norm(instance.sizes @ np.abs(x)))


def _ceilings(instance: Instance) -> Array:
    rows = instance.units[0]
    demands = np.abs(instance.b) if instance.kind is Kind.LEAST_NORM else np.maximum(instance.b, 0)
    scale = np.maximum(rows * (demands / rows).max(), demands.max())
    return tolerances.SLACK_CEILING * (scale + np.abs(instance.b))


def _closed_gap(instance: Instance) -> float:
    return tolerances.CLOSED_GAP * instance.length_of_b if instance.kind is Kind.LEAST_ERROR else 0.0
