"""The result of checking an answer: each condition, and what they prove together."""

import math
from dataclasses import dataclass

import numpy as np

from leastdist.numerics.arrays import Array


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
            bound = f" Any optimum is at least {self.lower_bound:.10g}." if self.lower_bound > 0 else ""
            return f"No feasible x is shown.{bound}"
        return f"Not proved optimal. The optimum lies between {self.lower_bound:.10g} and {self.value:.10g}."

    def __bool__(self) -> bool:
        return self.optimal or self.infeasible

    def __str__(self) -> str:
        return "\n".join([self.conclusion, *(f"  {finding}" for finding in self.findings)])


def all_hold(findings: list[Finding]) -> bool:
    return all(finding.holds for finding in findings)


def within(condition: str, excess: Array, allowed: Array, place: str) -> Finding:
    worst = int(np.argmax(excess - allowed))
    if excess[worst] <= allowed[worst] < math.inf:
        return Finding(condition, True, f"largest violation {max(0.0, excess.max()):.2g}")
    if excess[worst] <= 0 or not math.isfinite(excess[worst]):
        return Finding(
            condition, False, f"the terms of {place} {worst + 1} are so large that rounding hides it"
        )
    return Finding(condition, False, f"{place} {worst + 1} is off by {excess[worst]:.3g}")


def non_negative(name: str, v: Array) -> Finding:
    least = int(v.argmin())
    return Finding(
        f"{name} ≥ 0", bool(v[least] >= 0), f"the least is entry {least + 1}, {v[least] + 0.0:.3g}"
    )
