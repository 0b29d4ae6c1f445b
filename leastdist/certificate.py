"""What x and y prove about a problem, judged from A and b alone."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from leastdist.arrays import Array
from leastdist.norms import LpNorm, Norm
from leastdist.problem import Kind

SLACK = 1e-9  # a constraint holds within this share of the size of its terms
FLOOR = 1e-15  # or, where those terms vanish, within this share of the largest possible term
INFEASIBILITY_MARGIN = 1e-8
CLOSED_GAP = 1e-12  # in Problem 1, as a share of ‖b‖


@dataclass(frozen=True)
class Finding:
    """One condition, and the numbers that show whether it holds."""

    condition: str
    holds: bool
    detail: str

    def __str__(self) -> str:
        return f"{'holds' if self.holds else 'FAILS'}: {self.condition} ({self.detail})"


@dataclass(frozen=True)
class Verdict:
    """What was proved. An infeasible x gives the value ∞, and an infeasible y the lower bound 0."""

    findings: tuple[Finding, ...]
    optimal: bool
    infeasible: bool
    value: float
    lower_bound: float
    gap: float

    @property
    def conclusion(self) -> str:
        if self.infeasible:
            return "y proves that no x satisfies the constraints."
        if self.optimal:
            return f"x and y prove that the optimum is {self.value:.10g}."
        if self.value == math.inf:
            return f"No feasible x is shown. Any optimum is at least {self.lower_bound:.10g}."
        return f"Not proved optimal. The optimum lies between {self.lower_bound:.10g} and {self.value:.10g}."

    def __bool__(self) -> bool:
        return self.optimal or self.infeasible

    def __str__(self) -> str:
        return "\n".join([self.conclusion, *(f"  {finding}" for finding in self.findings)])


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
        """The norm that a dual vector must keep at or below 1."""
        if self.kind is Kind.LEAST_ERROR:
            return float(self.norm.dual()(y))
        g = self.A.T @ y
        if self.kind is Kind.LEAST_NORM:
            g = np.maximum(g, 0) if xi is None else g + xi
        return float(self.norm.dual()(g))

    def gap(self, value: float, lower_bound: float) -> float:
        if value == math.inf:
            return math.inf
        return 0.0 if value - lower_bound <= self._closed_gap else (value - lower_bound) / value

    def primal_findings(self, x: Array) -> list[Finding]:
        findings = [] if self.kind is Kind.LEAST_DISTANCE else [_non_negative("x", x)]
        if self.kind is not Kind.LEAST_ERROR:
            short = self.b - self.A @ x
            allowed = _allowance(self._sizes, self._row_sizes, x) + SLACK * np.abs(self.b)
            if self.kind is Kind.LEAST_NORM:
                findings.append(_within("Ax = b", np.abs(short), allowed, "row"))
            else:
                findings.append(_within("Ax ≥ b", short, allowed, "row"))
        return findings

    def dual_findings(self, y: Array, xi: Array | None = None) -> list[Finding]:
        if self.kind is Kind.LEAST_ERROR:
            signs, inside = [self._in_polar_cone(y)], "y"
        elif self.kind is Kind.LEAST_DISTANCE:
            signs, inside = [_non_negative("y", y)], "Aᵀy"
        elif xi is None:
            signs, inside = [], "(Aᵀy)₊"
        else:
            signs, inside = [_non_negative("ξ", xi)], "Aᵀy + ξ"
        length = self.dual_length(y, xi)
        return [*signs, Finding(f"‖{inside}‖′ ≤ 1", length <= 1 + SLACK, f"it is {length:.10g}")]

    def infeasibility_findings(self, y: Array) -> list[Finding]:
        product = float(self.b @ y)
        clear = bool(product > INFEASIBILITY_MARGIN * (np.abs(self.b) @ np.abs(y)))
        positive = Finding("(b, y) > 0", clear, f"it is {product:.10g}")
        if self.kind is Kind.LEAST_NORM:
            return [self._in_polar_cone(y), positive]
        allowed = _allowance(self._sizes.T, self._column_sizes, y)
        return [_non_negative("y", y), _within("Aᵀy = 0", np.abs(self.A.T @ y), allowed, "column"), positive]

    def proves_infeasible(self, y: Array) -> bool:
        return self.kind is not Kind.LEAST_ERROR and all_hold(self.infeasibility_findings(y))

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
            findings += proof if x is None else []
        if y is not None:
            dual = self.dual_findings(y, xi)
            findings += dual
            lower_bound = float(self.b @ y) if all_hold(dual) else 0.0
        gap = self.gap(value, lower_bound)
        if x is not None:
            bounds = f"it is {gap:.3g}, between {lower_bound:.10g} and {value:.10g}"
            # Bounds that cross mean that a tolerance was used up, and then nothing is proved.
            crossed = lower_bound - value > self._closed_gap + max(tol, SLACK) * value
            findings.append(Finding(f"gap ≤ {tol:g}", gap <= tol and not crossed, bounds))
        return Verdict(tuple(findings), x is not None and all_hold(findings), False, value, lower_bound, gap)

    @property
    def is_lp(self) -> bool:
        return isinstance(self.norm, LpNorm)

    def _in_polar_cone(self, y: Array) -> Finding:
        return _within("Aᵀy ≤ 0", self.A.T @ y, _allowance(self._sizes.T, self._column_sizes, y), "column")

    @cached_property
    def _closed_gap(self) -> float:
        return CLOSED_GAP * float(self.norm(self.b)) if self.kind is Kind.LEAST_ERROR else 0.0

    @cached_property
    def _sizes(self) -> Array:
        return np.abs(self.A)

    @cached_property
    def _row_sizes(self) -> Array:
        return self._sizes.max(axis=1)

    @cached_property
    def _column_sizes(self) -> Array:
        return self._sizes.max(axis=0)


def all_hold(findings: list[Finding]) -> bool:
    return all(finding.holds for finding in findings)


def _allowance(sizes: Array, largest: Array, v: Array) -> Array:
    return SLACK * (sizes @ np.abs(v)) + FLOOR * largest * np.abs(v).max()


def _within(condition: str, excess: Array, allowed: Array, place: str) -> Finding:
    worst = int(np.argmax(excess - allowed))
    if excess[worst] <= allowed[worst]:
        return Finding(condition, True, f"largest violation {max(0.0, excess.max()):.2g}")
    return Finding(condition, False, f"{place} {worst + 1} is off by {excess[worst]:.3g}")


def _non_negative(name: str, v: Array) -> Finding:
    least = int(v.argmin())
    return Finding(
        f"{name} ≥ 0", bool(v[least] >= 0), f"the least is entry {least + 1}, {v[least] + 0.0:.3g}"
    )
