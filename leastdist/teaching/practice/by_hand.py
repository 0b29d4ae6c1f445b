"""A run as it is worked on paper: each quantity from the ones before it.

The right values are always the run's own. The recipes here say what a rounded or mistaken value leads to.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from leastdist.arrays import Array
from leastdist.certificate import Instance
from leastdist.euclidean import Cone, FeasibleSet
from leastdist.norms import Norm
from leastdist.problem import Kind
from leastdist.scenes.run import Run
from leastdist.thesis.line_search import Line, find_alpha

# In the order of working. "start" is step 0's Euclidean vector, and "point" is Problem 3's own x.
NAMES = ("start", "g", "point", "beta", "g_prime", "a", "x", "r", "gamma", "mu", "alpha")
NOISE = 1e-7


class Key(NamedTuple):
    k: int
    name: str

    def precedes(self, other: "Key") -> bool:
        return (self.k, NAMES.index(self.name)) < (other.k, NAMES.index(other.name))


Values = dict[Key, Array]
Recipe = Callable[["Page"], Array | float]


@dataclass(frozen=True, eq=False)
class Desk:
    """A run to be worked. `swapped` takes the norm for its dual throughout, which is p for q."""

    run: Run
    swapped: bool = False

    @cached_property
    def dual(self) -> Norm:
        return self.problem.norm if self.swapped else self.problem.norm.dual()

    @property
    def problem(self) -> Instance:
        """The problem that the ascent works on: the lifted one, in Algorithm 3.1."""
        return self.run.inner.instance

    @property
    def equations(self) -> bool:
        return self.problem.kind is Kind.LEAST_NORM

    def keys(self, k: int) -> list[Key]:
        """What iteration k works out. A shortcut has no μ or α, and the last pass no γ either."""
        ascent = self.run.history[k].ascent
        absent = {"start"} if k else set()
        absent |= {"point"} if self.run.inner is self.run else set()
        absent |= (
            {"gamma", "mu", "alpha"} if ascent is None else {"mu", "alpha"} if ascent.shortcut else set()
        )
        return [Key(k, name) for name in NAMES if name not in absent]

    def right(self, key: Key) -> Array:
        record = self.run.inner.history[key.k]
        if key.name == "start":
            return self._start
        if key.name == "point":
            return self.run.history[key.k].x
        source = record.ascent if key.name in ("gamma", "mu", "alpha") else record
        return np.asarray(getattr(source, "lower_bound" if key.name == "beta" else key.name), dtype=float)

    def size(self, key: Key) -> float:
        """What an error is measured against. A value that cancels to 0 borrows the size of its terms."""
        record = self.run.inner.history[key.k]
        squared = record.r @ record.r
        borrowed = {
            "gamma": squared,
            "mu": squared / record.lower_bound / 2,
            "r": 1e-4 * np.abs(record.a).max(),
        }
        return float(max(np.abs(self.right(key)).max(), borrowed.get(key.name, 0))) or 1.0

    def tidy(self, key: Key) -> Array:
        """The right value, with 0 for what is only rounding noise."""
        return np.where(np.abs(self.right(key)) > NOISE * self.size(key), self.right(key), 0.0)

    def chain(self, target: Key, back: int) -> Iterator[Key]:
        """The quantities that lead to the target and the target itself, from `back` iterations before."""
        for k in range(max(target.k - back, 0), target.k + 1):
            for key in self.keys(k):
                yield key
                if key == target:
                    return

    def rework(
        self,
        target: Key,
        back: int,
        given: Mapping[Key, Array] | None = None,
        recipes: Mapping[Key, Recipe] | None = None,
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
                    value = np.asarray(recipe(Page(self, values, key.k)), dtype=float)
                if not np.isfinite(value).all():
                    return np.full_like(self.right(target), np.nan)
                values[key] = blur(value) if blur and key != target else value
        return values[target]

    def nearest(self, a: Array) -> Array:
        """Step 1's x for the point a."""
        if self.equations:
            return FeasibleSet(self.problem.A, self.problem.b).project(a).x
        return Cone(self.problem.A).nnls(a).x

    @cached_property
    def _start(self) -> Array:
        A, b = self.problem.A, self.problem.b
        return self.nearest(np.zeros(A.shape[1])) if self.equations else Cone(A).nnls(b).r


@dataclass(frozen=True, eq=False)
class Page:
    """Iteration k on paper. What has not been written down is the run's own."""

    desk: Desk
    values: Values
    k: int

    def __getitem__(self, name: str) -> Array:
        key = Key(self.k, name)
        return self.values[key] if key in self.values else self.desk.right(key)

    @property
    def before(self) -> "Page":
        return Page(self.desk, self.values, self.k - 1)

    @property
    def b(self) -> Array:
        return self.desk.problem.b

    @property
    def fraction(self) -> float | None:
        """The λ of the step that led here. None at the start, and after a shortcut."""
        ascent = self.desk.run.history[self.k - 1].ascent if self.k else None
        return ascent.fraction if ascent else None

    def mixed(self, old: str, direction: str, fraction: float | None = None) -> Array:
        """The ascent rule's sum, before it is scaled to length 1."""
        if self.fraction is None:
            return self.before[direction]
        return self.before[old] + (fraction or self.fraction) * self.before["alpha"] * self.before[direction]

    def unscaled(self, fraction: float | None = None) -> Array:
        return self.mixed("g", "r", fraction) if self.k else self["start"]

    def scaled(self, v: Array) -> Array:
        return v / self.desk.dual(v)


def _beta(page: Page) -> Array:
    if not page.desk.equations:
        return page.b @ page["g"]
    return (
        page.mixed("beta", "gamma") / page.desk.dual(page.unscaled()) if page.k else page["g"] @ page["start"]
    )


def ball_point(page: Page, step: Array) -> Array:
    return step if page.desk.equations else page.b - step


def _alpha(page: Page) -> float:
    found = find_alpha(Line(page.desk.dual, page["g"], page["r"], float(page["mu"])), False, 1e-8)
    return found[0] if found else np.nan


RECIPES: dict[str, Recipe] = {
    "start": lambda page: page.desk.right(Key(0, "start")),
    "g": lambda page: page.scaled(page.unscaled()),
    "point": lambda page: -page.desk.run.history[0].b_unit * page["g"][:-1] / page["g"][-1],
    "beta": _beta,
    "g_prime": lambda page: page.desk.dual.gradient(page["g"]),
    "a": lambda page: ball_point(page, page["beta"] * page["g_prime"]),
    "x": lambda page: page.desk.nearest(page["a"]),
    "r": lambda page: (
        page["x"] - page["a"] if page.desk.equations else page["a"] - page.desk.problem.A @ page["x"]
    ),
    "gamma": lambda page: page["r"] @ (page["x"] if page.desk.equations else page.b),
    "mu": lambda page: (page["gamma"] - page["r"] @ page["r"] / 2) / page["beta"],
    "alpha": _alpha,
}
