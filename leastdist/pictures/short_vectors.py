"""A vector with few digits that still meets its linear constraints, in exact arithmetic."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from operator import eq, le

import numpy as np
from numpy.typing import NDArray

from leastdist.model.norms import Norm
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.pictures.geometry.balls import lengths

Exact = list[Fraction]

MAX_SEARCHED = 4  # entries, for all of a vector's neighbours to be tried
LARGEST = int(1 / tolerances.TINY)
SHIFTS = sorted(range(-12, 13), key=abs)  # of one entry, in its last digit, to make the others end


def as_typed(values: Array) -> Exact:
    """Each number as its shortest decimal: 0.1 is a tenth."""
    return [Fraction(Decimal(repr(float(value)))) for value in values]


def dot(u: Sequence[Fraction], v: Sequence[Fraction]) -> Fraction:
    """Reduced only once, which is several times quicker than a sum of fractions."""
    top, bottom = 0, 1
    for a, b in zip(u, v, strict=True):
        if above := a.numerator * b.numerator:
            below = a.denominator * b.denominator
            common = math.lcm(bottom, below)
            top, bottom = top * (common // bottom) + above * (common // below), common
    return Fraction(top, bottom)


def is_decimal(value: Fraction) -> bool:
    """Whether fifteen digits give it exactly."""
    return (
        abs(value.numerator) < LARGEST * value.denominator
        and Decimal(f"{float(value):.15g}").as_integer_ratio() == value.as_integer_ratio()
    )


@dataclass(frozen=True, eq=False)
class ExactConstraints:
    """Mv ≤ c, or Mv = c if they are `equations`. With `non_negative`, v ≥ 0 too."""

    M: Array
    c: Array
    equations: bool = False
    non_negative: bool = False

    def hold(self, v: Exact) -> bool:
        meets, signs = eq if self.equations else le, not self.non_negative or min(v) >= 0
        return signs and all(meets(dot(row[:-1], v), row[-1]) for row in self._rows)

    def near(self, v: Array, exponents: Array) -> Iterator[Exact]:
        """Vectors near v that meet them, the plainest first. Entry i ends at 10^exponents[i].

        In the last, some entries may be fractions, as an equation can demand.
        """
        units = 10.0**exponents
        counts = np.round(v / units)
        for found in self._neighbours(v, counts, units):
            if self.hold(exact := _decimals(found, exponents)):
                yield exact
        margins = np.abs(self.M) @ (units * (counts != 0))
        tight = self.equations | (self.c - self.M @ v <= margins)
        if self.hold(exact := _decimals(self._inside(v, counts, units, tight, margins), exponents)):
            yield exact
        if tight.any():
            yield from filter(self.hold, self._solved(_decimals(counts, exponents), exponents, tight))

    def clearly_near(self, vs: Array, places: int, norm: Norm) -> Array:
        """For all rows at once: the nearest in the unit ball with so many decimals. NaN where in doubt."""
        scaled, rows = vs * 10**places, np.arange(len(vs))
        counts, offsets = np.round(scaled)[:, None], _offsets(vs.shape[1])
        around = counts + offsets * (counts != 0)
        flat = around.reshape(-1, vs.shape[1]) / 10**places
        (misses, noise), excess = self._misses(flat), lengths(norm, flat) - 1
        may_serve = ((misses <= noise).all(axis=1) & (excess <= tolerances.NOISE)).reshape(len(vs), -1)
        distances = np.where(may_serve, ((around - scaled[:, None]) ** 2).sum(axis=2), np.inf)
        best = rows * len(offsets) + distances.argmin(axis=1)
        is_clear = (misses[best] < -noise[best]).all(axis=1) & (excess[best] < -tolerances.NOISE)
        return np.where(is_clear[:, None], flat[best] + 0.0, np.nan)

    def _neighbours(self, v: Array, counts: Array, units: Array) -> Array:
        """Those that floating point cannot rule out."""
        around = counts + _offsets(len(v) if len(v) <= MAX_SEARCHED else 0)
        misses, noise = self._misses(around * units)
        around = around[(misses <= noise).all(axis=1) & (around[:, counts == 0] == 0).all(axis=1)]
        return around[np.argsort(((around - v / units) ** 2).sum(axis=1), kind="stable")[:40]]

    def _misses(self, vs: Array) -> tuple[Array, Array]:
        """In floating point, a row for each vector; and how much of each may be rounding."""
        misses = vs @ self.M.T - self.c
        noise = tolerances.NOISE * (np.abs(vs) @ np.abs(self.M).T + np.abs(self.c))
        return np.abs(misses) if self.equations else misses, noise

    def _inside(
        self, v: Array, counts: Array, units: Array, tight: NDArray[np.bool_], margins: Array
    ) -> Array:
        """Far enough from the tight constraints for rounding not to cross them."""
        wanted = (self.c - margins / 2 - self.M @ (v * (counts != 0)))[tight]
        step = np.linalg.lstsq(self.M[tight] * (units * (counts != 0)), wanted)[0]
        return np.round(v / units + step) * (counts != 0)

    def _solved(self, start: Exact, exponents: Array, tight: NDArray[np.bool_]) -> Iterator[Exact]:
        """The tight constraints as equations, solved for the largest entries. Zeros stay."""
        rows, pivots = [row for row, held in zip(self._rows, tight, strict=True) if held], {}
        free = [j for j, entry in enumerate(start) if entry]
        while rows:
            row = rows.pop()
            j = max(free, key=lambda j: abs(row[j] * start[j]), default=None)
            if j is not None and row[j]:
                free.remove(j)
                pivots[j] = row = [entry / row[j] for entry in row]
                rows = [[a - other[j] * b for a, b in zip(other, row, strict=True)] for other in rows]

        def solution(shift: int) -> Exact:
            v = list(start)
            for j in free[:1]:
                v[j] += shift * Fraction(10) ** int(exponents[j])
            for j, row in reversed(pivots.items()):
                v[j] += row[-1] - dot(row[:-1], v)
            return v

        if free:
            yield from (v for v in map(solution, SHIFTS) if all(map(is_decimal, v)))
        yield solution(0)

    @cached_property
    def _rows(self) -> list[Exact]:
        return [as_typed(row) for row in np.column_stack([self.M, self.c])]


@cache
def _offsets(size: int) -> Array:
    return np.array(list(product(range(-2, 3), repeat=size)), float) if size else np.zeros((1, 1))


def _decimals(counts: Array, exponents: Array) -> Exact:
    return [
        Fraction(int(count) * 10 ** max(int(power), 0), 10 ** max(-int(power), 0))
        for count, power in zip(counts.tolist(), exponents.tolist(), strict=True)
    ]
