"""What x and y prove together, condition by condition."""

import math
from dataclasses import replace

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array
from leastdist.proof.bounds import Bound, Prover, near
from leastdist.proof.caveats import caveat_about
from leastdist.proof.constraints import LinearConstraints
from leastdist.proof.sharpening import sharpened_bound
from leastdist.proof.verdict import Finding, Verdict, all_hold, enclosure, non_negative


def dual_length(instance: Instance, y: Array, xi: Array | None = None) -> float:
    """The norm that a dual vector must keep at or below 1. The rounding in Aᵀy counts against it."""
    if instance.kind is Kind.LEAST_ERROR:
        return float(instance.dual_norm(y))
    g, rounding = y @ instance.A, EPS * np.abs(y).dot(instance.sizes)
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


def share_between(value: float, lower_bound: float) -> float:
    """The gap, with no floor."""
    return math.inf if value == math.inf else max(value - lower_bound, 0.0) / (value or 1.0)


def relative_gap(instance: Instance, value: float, lower_bound: float, x: Array | None = None) -> float:
    """The gap; but 0 in Problem 1 if the last digits of x account for all of it."""
    difference = value - lower_bound
    if (
        instance.kind is Kind.LEAST_ERROR
        and 0 < difference <= tolerances.GAP_FLOOR_WELL * instance.length_of_b
    ):
        terms = np.abs(instance.b) if x is None else instance.sizes @ x + np.abs(instance.b)
        if difference <= tolerances.GAP_FLOOR * float(instance.norm(terms)) and (
            difference <= tolerances.GAP_FLOOR_MOST * instance.length_of_b or instance.is_well_conditioned
        ):
            return 0.0
    return share_between(value, lower_bound)


def fits_to_rounding(prover: Prover, x: Array, value: float) -> bool:
    """Whether Ax is b in Problem 1 but for the last digits of every row, so that x cannot be improved."""
    instance = prover.instance
    if instance.kind is not Kind.LEAST_ERROR or relative_gap(instance, value, 0.0, x) > 0:
        return False
    terms = instance.sizes @ x + np.abs(instance.b)
    return bool((np.abs(prover.residual(x)) <= tolerances.GAP_FLOOR * terms).all())


def cross(prover: Prover, upper: Bound, lower: Bound) -> bool:
    """Bounds can cross only where one of them took rows or columns as dependent, and the other did not."""
    assumed = upper.dependence or lower.dependence
    return (
        bool(assumed)
        and relative_gap(prover.instance, lower.value, upper.value, upper.vector) > prover.tol / 2
    )


@np.errstate(all="ignore")
def judge(prover: Prover, x: Array | None, y: Array | None, xi: Array | None) -> Verdict:
    instance, tol = prover.instance, prover.tol
    findings, upper = ([], None) if x is None else _primal(prover, x)
    if y is not None and upper is None and instance.kind is not Kind.LEAST_ERROR:
        conditions, proof = _infeasibility(prover, y)
        if proof:
            caveat = caveat_about(None, proof.dependence)
            return Verdict(tuple(conditions), False, True, math.inf, math.inf, math.nan, caveat)
        if x is None:
            failed = (one for one in conditions if not one.holds)
            findings += [replace(one, condition=f"to prove infeasibility, {one.condition}") for one in failed]
    conditions, lower = ([], None) if y is None else _dual(prover, y, xi)
    findings += conditions
    if upper and lower and cross(prover, upper, lower):
        detail = "rows or columns are dependent to within rounding, and only one of x and y takes them so"
        findings.append(Finding("the bounds do not cross", False, detail))
        upper, lower = (None, lower) if upper.dependence else (upper, None)

    value = upper.value if upper else math.inf
    lower_bound = min(lower.value, value) if lower else 0.0
    if upper and lower and tol < share_between(value, lower_bound) < tolerances.NEIGHBOURLY:
        sharper = min(sharpened_bound(instance, lower.vector), value)
        lower_bound = sharper if share_between(value, sharper) <= tol else lower_bound
    gap = share_between(value, lower_bound)
    if upper and lower and gap <= tol < gap + (upper.doubt + lower.doubt) / (value or 1.0):
        exact = Prover(instance, tol)
        exact.allowed_doubt = 0.0
        return judge(exact, x, y, xi)
    if upper:
        detail = f"it is {gap:.3g}"
        if gap > tol and relative_gap(instance, value, lower_bound, upper.vector) == 0:
            gap, detail = 0.0, "the bounds differ only by what the last digits of x are worth"
        # The norms themselves are rounded once or twice.
        is_closed = gap <= tol and (tol >= EPS or value == 0)
        findings.append(
            Finding(
                f"gap ≤ {tol:g}", is_closed, f"{detail}, with the optimum {enclosure(lower_bound, value)}"
            )
        )
    caveat = caveat_about(upper and upper.dependence, lower and lower.dependence)
    return Verdict(
        tuple(findings), bool(upper) and all_hold(findings), False, value, lower_bound, gap, caveat
    )


def _primal(prover: Prover, x: Array) -> tuple[list[Finding], Bound | None]:
    kind, bound = prover.instance.kind, near(prover.upper(x), x)
    findings = [] if kind is Kind.LEAST_DISTANCE else [non_negative("x", x)]
    is_met = bool(bound) or not all_hold(findings)
    if kind is not Kind.LEAST_ERROR:
        condition = "Ax = b" if kind is Kind.LEAST_NORM else "Ax ≥ b"
        findings.append(_constraints_finding(condition, prover.on_x, x, is_met, "row", "x"))
    elif not is_met:
        findings.append(Finding("Ax can be computed", False, "it is too large for double precision"))
    return findings, bound if all_hold(findings) else None


def _dual(prover: Prover, y: Array, xi: Array | None) -> tuple[list[Finding], Bound | None]:
    instance, bound = prover.instance, near(prover.lower(y, xi), y)
    length = dual_length(instance, y, xi)
    is_short = length <= 1 + tolerances.SLACK
    if instance.kind is Kind.LEAST_ERROR:
        is_met = bool(bound) or not is_short
        signs, inside = [_constraints_finding("Aᵀy ≤ 0", prover.on_y, y, is_met, "column", "y")], "y"
    elif instance.kind is Kind.LEAST_DISTANCE:
        signs, inside = [non_negative("y", y)], "Aᵀy"
    else:
        signs, inside = ([], "(Aᵀy)₊") if xi is None else ([non_negative("ξ", xi)], "Aᵀy + ξ")
    if instance.kind is not Kind.LEAST_ERROR and all_hold(signs):
        is_short = bool(bound) and (is_short or xi is None)
    hint = "; divide y by that" if not is_short and 1 < length < math.inf and all_hold(signs) else ""
    findings = [*signs, Finding(f"‖{inside}‖′ ≤ 1", is_short, f"it is {length:.10g}{hint}")]
    return findings, bound if all_hold(findings) else None


def _infeasibility(prover: Prover, y: Array) -> tuple[list[Finding], Bound | None]:
    instance, proof = prover.instance, near(prover.contradiction(y), y)
    product = proof.value if proof else float(instance.b @ y)
    signs = [] if instance.kind is Kind.LEAST_NORM else [non_negative("y", y)]
    condition = "Aᵀy ≤ 0" if instance.kind is Kind.LEAST_NORM else "Aᵀy = 0"
    findings = [*signs, _constraints_finding(condition, prover.on_y, y, True, "column", "y")]
    if proof:  # whose sums are exact, where those of the findings may overflow
        findings = [one if one.holds else Finding(one.condition, True, "exactly") for one in findings]
    detail = f"it is {product:.10g}"
    if not proof and product > 0 and all_hold(findings):
        detail += f", but not once y is moved to meet {condition} exactly"
        product = 0
    return [*findings, Finding("(b, y) > 0", product > 0, detail)], proof


def _constraints_finding(
    condition: str, constraints: LinearConstraints, v: Array, has_neighbour: bool, place: str, name: str
) -> Finding:
    missed, allowed = constraints.violations(v)
    worst = int((missed - allowed).argmax())
    if not math.isfinite(missed[worst] + allowed[worst]):
        return Finding(
            condition, False, f"the terms of {place} {worst + 1} are too large for double precision"
        )
    if missed[worst] > allowed[worst]:
        return Finding(condition, False, f"{place} {worst + 1} is off by {missed[worst]:.3g}")
    most = missed.argmax()
    detail = f"largest violation {max(0.0, missed[most]):.2g}"
    if missed[most] > tolerances.NEIGHBOURLY:
        detail += f" among terms of {constraints.slacks(v).terms[most]:.0e}"
    if not has_neighbour:
        detail += f", but no nearby {name} was found that meets it exactly"
    return Finding(condition, has_neighbour, detail)
