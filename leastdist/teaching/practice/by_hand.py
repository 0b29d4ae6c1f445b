"""A run as it is worked on paper: each quantity from the ones before it.

The right values are always the run's own. The recipes here say what a rounded or mistaken value leads to.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from leastdist.methods.thesis.line_search import LineFunction, find_alpha
from leastdist.model.instance import Instance
from leastdist.model.norms import Norm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.numerics.nnls import Cone
from leastdist.numerics.projection import FeasibleSet
from leastdist.pictures.run import Run

# In the order of working. "start" is step 0's Euclidean vector, and "point" is Problem 3's own x.
NAMES = ("start", "g", "point", "beta", "g_prime", "a", "x", "r", "gamma", "mu", "alpha")


class Quantity(NamedTuple):
    k: int
    name: str

    def precedes(self, other: "Quantity") -> bool:
        return (self.k, NAMES.index(self.name)) < (other.k, NAMES.index(other.name))


Values = dict[Quantity, Array]
Recipe = Callable[["HandIteration"], Array | float]


@dataclass(frozen=True, eq=False)
class HandRun:
    """A run to be worked. `swapped` takes the norm for its dual throughout, which is p for q."""

    run: Run
    swapped: bool = False

    @cached_property
    def dual(self) -> Norm:
        return self.instance.norm if self.swapped else self.instance.norm.dual()

    @property
    def instance(self) -> Instance:
        """The problem that the ascent works on: the lifted one, in Algorithm 3.1."""
        return self.run.inner.instance

    @property
    def equations(self) -> bool:
        return self.instance.kind is Kind.LEAST_NORM

    def keys(self, k: int) -> list[Quantity]:
        """What iteration k works out. A shortcut has no μ or α, and the last pass no γ either."""
        ascent = self.run.history[k].ascent
        absent = {"start"} if k else set()
        absent |= {"point"} if self.run.inner is self.run else set()
        absent |= (
            {"gamma", "mu", "alpha"} if ascent is None else {"mu", "alpha"} if ascent.shortcut else set()
        )
        return [Quantity(k, name) for name in NAMES if name not in absent]

    def right(self, key: Quantity) -> Array:
        record = self.run.inner.history[key.k]
        if key.name == "start":
            return self._start
        if key.name == "point":
            return self.run.history[key.k].x
        source = record.ascent if key.name in ("gamma", "mu", "alpha") else record
        return np.asarray(getattr(source, "lower_bound" if key.name == "beta" else key.name), dtype=float)

    def size(self, key: Quantity) -> float:
        """What an error is measured against. A value that cancels to 0 borrows the size of its terms."""
        record = self.run.inner.history[key.k]
        squared = record.r @ record.r
        borrowed = {
            "gamma": squared,
            "mu": squared / record.lower_bound / 2,
            "r": tolerances.LEAST_RESIDUAL * np.abs(record.a).max(),
        }
        return float(max(np.abs(self.right(key)).max(), borrowed.get(key.name, 0))) or 1.0

    def tidy(self, key: Quantity) -> Array:
        """The right value, with 0 for what is only rounding noise."""
        return np.where(
            np.abs(self.right(key)) > tolerances.WORKED_NOISE * self.size(key), self.right(key), 0.0
        )

    def chain(self, target: Quantity, back: int) -> Iterator[Quantity]:
        """The quantities that lead to the target and the target itself, from `back` iterations before."""
        for k in range(max(target.k - back, 0), target.k + 1):
            for key in self.keys(k):
                yield key
                if key == target:
                    return

    def rework(
        self,
        target: Quantity,
        back: int,
        given: Mapping[Quantity, Array] | None = None,
        recipes: Mapping[Quantity, Recipe] | None = None,
        blur: Callable[[Array], Array] | None = None,
    ) -> Array:
        """The target, when some values are `given`, some recipes replaced, and the rest rounded by `blur`."""
        values: Values = {}
        changed = blur is not None or self.swapped
        for key in self.chain(target, back):
            if given and key in given and key != target:
                values[key], changed = given[key], True
            elif changed or key == target or key in (recipes or {}):
                recipe, changed = (recipes or {}).get(key, RECIPES[key.name]), True
                with np.errstate(all="ignore"):
                    value = np.asarray(recipe(HandIteration(self, values, key.k)), dtype=float)
                if not np.isfinite(value).all():
                    return np.full_like(self.right(target), np.nan)
                values[key] = blur(value) if blur and key != target else value
        return values[target]

    def nearest(self, a: Array) -> Array:
        """Step 1's x for the point a."""
        if self.equations:
            return FeasibleSet(self.instance.A, self.instance.b).project(a).x
        return Cone(self.instance.A).nnls(a).x

    @cached_property
    def _start(self) -> Array:
        A, b = self.instance.A, self.instance.b
        return self.nearest(np.zeros(A.shape[1])) if self.equations else Cone(A).nnls(b).r


@dataclass(frozen=True, eq=False)
class HandIteration:
    """Iteration k on paper. What has not been written down is the run's own."""

    hand_run: HandRun
    values: Values
    k: int

    def __getitem__(self, name: str) -> Array:
        key = Quantity(self.k, name)
        return self.values[key] if key in self.values else self.hand_run.right(key)

    @property
    def before(self) -> "HandIteration":
        return HandIteration(self.hand_run, self.values, self.k - 1)

    @property
    def b(self) -> Array:
        return self.hand_run.instance.b

    @property
    def fraction(self) -> float | None:
        """The λ of the step that led here. None at the start, and after a shortcut."""
        ascent = self.hand_run.run.history[self.k - 1].ascent if self.k else None
        return ascent.fraction if ascent else None

    def mixed(self, old: str, direction: str, fraction: float | None = None) -> Array:
        """The ascent rule's sum, before it is scaled to length 1."""
        if self.fraction is None:
            return self.before[direction]
        return self.before[old] + (fraction or self.fraction) * self.before["alpha"] * self.before[direction]

    def unscaled(self, fraction: float | None = None) -> Array:
        return self.mixed("g", "r", fraction) if self.k else self["start"]

    def scaled(self, v: Array) -> Array:
        return v / self.hand_run.dual(v)


def _beta(iteration: HandIteration) -> Array:
    if not iteration.hand_run.equations:
        return iteration.b @ iteration["g"]
    return (
        iteration.mixed("beta", "gamma") / iteration.hand_run.dual(iteration.unscaled())
        if iteration.k
        else iteration["g"] @ iteration["start"]
    )


def ball_point(iteration: HandIteration, step: Array) -> Array:
    return step if iteration.hand_run.equations else iteration.b - step


def _alpha(iteration: HandIteration) -> float:
    found = find_alpha(
        LineFunction(iteration.hand_run.dual, iteration["g"], iteration["r"], float(iteration["mu"])),
        False,
        tolerances.WORKED_ALPHA,
    )
    return found[0] if found else np.nan


RECIPES: dict[str, Recipe] = {
    "start": lambda iteration: iteration.hand_run.right(Quantity(0, "start")),
    "g": lambda iteration: iteration.scaled(iteration.unscaled()),
    "point": lambda iteration: (
        -iteration.hand_run.run.history[0].b_unit * iteration["g"][:-1] / iteration["g"][-1]
    ),
    "beta": _beta,
    "g_prime": lambda iteration: iteration.hand_run.dual.gradient(iteration["g"]),
    "a": lambda iteration: ball_point(iteration, iteration["beta"] * iteration["g_prime"]),
    "x": lambda iteration: iteration.hand_run.nearest(iteration["a"]),
    "r": lambda iteration: (
        iteration["x"] - iteration["a"]
        if iteration.hand_run.equations
        else iteration["a"] - iteration.hand_run.instance.A @ iteration["x"]
    ),
    "gamma": lambda iteration: (
        iteration["r"] @ (iteration["x"] if iteration.hand_run.equations else iteration.b)
    ),
    "mu": lambda iteration: (iteration["gamma"] - iteration["r"] @ iteration["r"] / 2) / iteration["beta"],
    "alpha": _alpha,
}
