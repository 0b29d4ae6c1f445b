"""What x and y prove about a problem, judged from A and b alone."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from leastdist.arrays import EPS, Array, power_of_two
from leastdist.norms import LpNorm, Norm
from leastdist.problem import Kind
from leastdist.verdict import Finding, Verdict, all_hold, non_negative, within

SLACK = 1e-9  # a constraint holds within this share of the size of its terms
FLOOR = 1e-15  # or, where those terms vanish, within this share of the largest possible term
CEILING = 1e-7  # but however large x is, within this share of b
STRICT_SLACK = 1e-12  # what the solvers ask of themselves
FORGIVEN = 1e-6  # the most, as a share of the value, that violations in the last digits may be worth
INFEASIBILITY_MARGIN = 1e-8
CLOSED_GAP = 1e-12  # in Problem 1, as a share of ‖b‖

TRUSTED = "the gap can be trusted"  # a condition that is listed only when it fails


@dataclass(frozen=True, eq=False)
class Instance:
    """One of the three problems with checked data, and the conditions that an answer must meet."""

    kind: Kind
    A: Array
    b: Array
    norm: Norm

    def value(self, x: Array) -> float:
        return float(self.norm(self.b - self.A @ x if self.kind is Kind.LEAST_ERROR else x))

    def dual_length(self, y: Array, xi: Array | None = None) -> float:
        """The norm that a dual vector must keep at or below 1. The rounding in Aᵀy counts against it."""
        if self.kind is Kind.LEAST_ERROR:
            return float(self._dual(y))
        g, rounding = y @ self.A, EPS * (np.abs(y) @ self._sizes)
        if self.kind is Kind.LEAST_DISTANCE:
            return float(self._dual(np.abs(g) + rounding))
        if xi is None:
            return float(self._dual(np.maximum(g + rounding, 0)))
        # Where ξ cancels a negative entry, a slightly different ξ would cancel its rounding too.
        return float(self._dual(g + xi + np.maximum(rounding - xi, 0)))

    def within_dual_ball(self, y: Array, xi: Array | None, factor: float) -> tuple[Array, Array | None]:
        """y and ξ times the factor, and shorter still if their new rounding takes them outside the ball."""
        for retreat in (2, 4, 16, 256):
            y = y * factor
            if xi is not None:
                xi = np.maximum(-(y @ self.A), 0) if isinstance(self.norm, LpNorm) else xi * factor
            excess = self.dual_length(y, xi) - 1
            if not excess > STRICT_SLACK:
                break
            factor = 1 / (1 + (retreat if excess < 1e-6 else 1) * excess)
        return y, xi

    def gap(self, value: float, lower_bound: float) -> float:
        if value == math.inf:
            return math.inf
        return 0.0 if value - lower_bound <= self._closed_gap else (value - lower_bound) / (value or 1.0)

    def primal_findings(self, x: Array) -> list[Finding]:
        findings = [] if self.kind is Kind.LEAST_DISTANCE else [non_negative("x", x)]
        if self.kind is Kind.LEAST_ERROR:
            rounding = self._rounding_in_value(x)
            if not rounding <= 1e-4 * self._length_of_b:
                findings.append(
                    Finding("Ax can be computed", False, f"x is so large that rounding is {rounding:.2g}")
                )
            return findings
        short, terms = self._shortfall(x)
        allowed = SLACK * terms + FLOOR * np.abs(x).max() * self._row_sizes
        allowed = np.minimum(allowed, self._ceilings - EPS * terms)
        return [
            *findings,
            within("Ax = b" if self.kind is Kind.LEAST_NORM else "Ax ≥ b", short, allowed, "row"),
        ]

    def dual_findings(self, y: Array, xi: Array | None = None) -> list[Finding]:
        if self.kind is Kind.LEAST_ERROR:
            allowed = SLACK * (np.abs(y) @ self._sizes) + FLOOR * np.abs(y).max() * self._column_sizes
            signs, inside = [within("Aᵀy ≤ 0", y @ self.A, allowed, "column")], "y"
        elif self.kind is Kind.LEAST_DISTANCE:
            signs, inside = [non_negative("y", y)], "Aᵀy"
        elif xi is None:
            signs, inside = [], "(Aᵀy)₊"
        else:
            signs, inside = [non_negative("ξ", xi)], "Aᵀy + ξ"
        length = self.dual_length(y, xi)
        return [*signs, Finding(f"‖{inside}‖′ ≤ 1", length <= 1 + SLACK, f"it is {length:.10g}")]

    def infeasibility_findings(self, y: Array, slack: float = SLACK) -> list[Finding]:
        product, terms = float(self.b @ y), float(np.abs(self.b) @ np.abs(y))
        clear = product > INFEASIBILITY_MARGIN * terms
        detail = f"it is {product:.10g}" + ("" if clear or product <= 0 else ", too near 0 to trust")
        # A y that misses by δ rules out only the x below (b, y)/δ, so a narrow margin needs a small miss.
        slack = min(slack, max(1e-6 * product / terms, 1e-14)) if clear else slack
        g, allowed = y @ self.A, slack * (np.abs(y) @ self._sizes)
        if self.kind is Kind.LEAST_NORM:
            signs = [within("Aᵀy ≤ 0", g, allowed, "column")]
        else:
            signs = [non_negative("y", y), within("Aᵀy = 0", np.abs(g), allowed, "column")]
        return [*signs, Finding("(b, y) > 0", clear, detail)]

    def proves_infeasible(self, y: Array) -> bool:
        return self.kind is not Kind.LEAST_ERROR and all_hold(self.infeasibility_findings(y, STRICT_SLACK))

    def is_strictly_feasible(self, x: Array, slack: float = STRICT_SLACK) -> bool:
        """Whether an x with the right signs needs next to none of the tolerance, and no floor."""
        if self.kind is Kind.LEAST_ERROR:
            return self._rounding_in_value(x) <= 1e-4 * self._length_of_b
        short, terms = self._shortfall(x)
        return bool((short <= np.minimum(slack * terms, self._ceilings - EPS * terms)).all())

    def is_strictly_polar(self, y: Array, slack: float = STRICT_SLACK) -> bool:
        """The same for Aᵀy ≤ 0."""
        return bool((y @ self.A <= slack * (np.abs(y) @ self._sizes)).all())

    @np.errstate(over="ignore", invalid="ignore")
    def verdict(self, x: Array | None, y: Array | None, xi: Array | None, tol: float) -> Verdict:
        findings: list[Finding] = []
        value, lower_bound = math.inf, 0.0
        if x is not None:
            findings += self.primal_findings(x)
            value = self.value(x) if all_hold(findings) else math.inf
        if y is not None and value == math.inf and self.kind is not Kind.LEAST_ERROR:
            proof = self.infeasibility_findings(y)
            if all_hold(proof):
                return Verdict(tuple(proof), False, True, math.inf, math.inf, math.nan)
            if x is None:
                findings += [
                    replace(one, condition=f"to prove infeasibility, {one.condition}")
                    for one in proof
                    if not one.holds
                ]
        if y is not None:
            dual = self.dual_findings(y, xi)
            findings += dual
            lower_bound = float(self.b @ y) if all_hold(dual) else 0.0
        gap = self.gap(value, lower_bound)
        if x is not None and value < math.inf:
            bounds = f"it is {gap:.3g}, between {lower_bound:.10g} and {value:.10g}"
            findings.append(Finding(f"gap ≤ {tol:g}", gap <= tol, bounds))
            if all_hold(findings):
                findings += self._doubts(
                    x, np.zeros_like(self.b) if y is None else y, value, lower_bound, tol
                )
        return Verdict(
            tuple(findings), value < math.inf and all_hold(findings), False, value, lower_bound, gap
        )

    def _doubts(self, x: Array, y: Array, value: float, lower_bound: float, tol: float) -> list[Finding]:
        """A closed gap proves nothing if tolerated violations, or rounding, could have closed it."""
        harmless = max(tol, SLACK) * value + self._closed_gap
        if self.kind is Kind.LEAST_ERROR:
            leaning, rounding = float(x @ (y @ self.A)), self._rounding_in_value(x)
        else:
            leaning, rounding = float(y @ (self.b - self.A @ x)), 0.0
        if leaning > harmless:
            # No x or y in double precision can do without violations in the last digits.
            last_digits = 4 * EPS * float(np.abs(y) @ (self._sizes @ np.abs(x) + np.abs(self.b)))
            leaning -= min(last_digits, FORGIVEN * value)
        # Rounding is seldom a hundredth of its worst case.
        doubt = max(leaning, rounding / 100)
        if doubt <= 10 * harmless and lower_bound - value <= harmless:
            return []
        doubt = max(doubt, lower_bound - value)
        return [Finding(TRUSTED, False, f"rounding and tolerated violations move the bounds by {doubt:.2g}")]

    @cached_property
    def units(self) -> tuple[Array, Array]:
        """Powers of two for A's rows and columns that bring its entries near 1. Problem 1 keeps its rows."""
        if self.kind is Kind.LEAST_ERROR:
            return np.ones(len(self.b)), power_of_two(self._column_sizes)
        rows = power_of_two(self._row_sizes)
        return rows, power_of_two((self._sizes / rows[:, None]).max(axis=0))

    def _shortfall(self, x: Array) -> tuple[Array, Array]:
        """By how much each constraint is missed, and the size of its terms."""
        short = self.b - self.A @ x
        terms = self._sizes @ np.abs(x) + np.abs(self.b)
        return np.abs(short) if self.kind is Kind.LEAST_NORM else short, terms

    def _rounding_in_value(self, x: Array) -> float:
        return EPS * float(self.norm(self._sizes @ np.abs(x)))

    @cached_property
    def _ceilings(self) -> Array:
        rows = self.units[0]
        demands = np.abs(self.b) if self.kind is Kind.LEAST_NORM else np.maximum(self.b, 0)
        scale = np.maximum(rows * (demands / rows).max(), demands.max())
        return CEILING * (scale + np.abs(self.b))

    @cached_property
    def _dual(self) -> Norm:
        return self.norm.dual()

    @cached_property
    def _length_of_b(self) -> float:
        return float(self.norm(self.b))

    @cached_property
    def _closed_gap(self) -> float:
        return CLOSED_GAP * self._length_of_b if self.kind is Kind.LEAST_ERROR else 0.0

    @cached_property
    def _sizes(self) -> Array:
        return np.abs(self.A)

    @cached_property
    def _row_sizes(self) -> Array:
        return self._sizes.max(axis=1)

    @cached_property
    def _column_sizes(self) -> Array:
        return self._sizes.max(axis=0)
