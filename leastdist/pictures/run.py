"""A run as the pictures read it: the history as arrays, beside the true optimum."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from leastdist.methods.certified import CertifiedSolution, Status, instance_of
from leastdist.methods.history import Iterate
from leastdist.methods.solve import solve
from leastdist.methods.thesis.least_distance import lifted
from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.numerics.arrays import Array

OPTIMUM_SECONDS = 5.0


@dataclass(frozen=True, eq=False)
class Run:
    """`solution` is the thesis method's, or the fast solver's where p is outside the thesis."""

    instance: Instance
    history: tuple[Iterate, ...]
    solution: CertifiedSolution
    optimum: CertifiedSolution | None = None
    _columns: dict[str, Array] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, solution: CertifiedSolution) -> "Run":
        instance, best = instance_of(solution), solution
        if (
            solution.history
            and solution.status is not Status.INFEASIBLE
            and isinstance(instance.norm, LpNorm)
        ):
            fast = solve(instance.kind, instance.A, instance.b, instance.norm, time_limit=OPTIMUM_SECONDS)
            best = fast if fast.status is Status.OPTIMAL else solution
        return cls(instance, solution.history, solution, best if best.status is Status.OPTIMAL else None)

    @property
    def iterates(self) -> bool:
        """Whether the algorithm got past its step 0."""
        return bool(self.history) and bool(self.history[0].g.any())

    @property
    def infeasible(self) -> bool:
        return self.solution.status is Status.INFEASIBLE

    @property
    def best_x(self) -> Array | None:
        return self.optimum.x if self.optimum else None

    @property
    def radius(self) -> float:
        """The size of the largest ball that is worth keeping in view."""
        value = (self.optimum or self.solution).value
        return value if np.isfinite(value) else 0.0

    @cached_property
    def inner(self) -> "Run":
        """The run that does the ascent: step 1's for Algorithm 3.1, and otherwise this one."""
        if not self.history or self.history[0].inner is None:
            return self
        history = tuple(record.inner for record in self.history if record.inner)
        return Run(lifted(self.instance, self.history[0].b_unit), history, self.solution)

    def __getitem__(self, name: str) -> Array:
        """One field of every record, or of its ascent, with NaN where there is none."""
        if name not in self._columns:
            sources = self.history if hasattr(self.history[0], name) else [r.ascent for r in self.history]
            self._columns[name] = np.array([getattr(source, name, None) for source in sources], dtype=float)
        return self._columns[name]
