"""A problem as it is solved: checked numbers, one of the three kinds, and a norm."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from leastdist.model.norms import Norm
from leastdist.model.problem import Kind, as_problem_norm
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, as_system, column_maxima, power_of_two
from leastdist.numerics.gram import are_within, is_tall
from leastdist.numerics.weighted import WeightedCone


@dataclass(frozen=True, eq=False)
class Instance:
    kind: Kind
    A: Array
    b: Array
    norm: Norm

    def value(self, x: Array) -> float:
        return float(self.norm(self.b - self.A @ x if self.kind is Kind.LEAST_ERROR else x))

    @cached_property
    def dual_norm(self) -> Norm:
        return self.norm.dual()

    @cached_property
    def length_of_b(self) -> float:
        return float(self.norm(self.b))

    @cached_property
    def sizes(self) -> Array:
        """|A|, entry by entry."""
        return np.abs(self.A)

    @cached_property
    def row_sizes(self) -> Array:
        return self.sizes.max(axis=1)

    @cached_property
    def column_sizes(self) -> Array:
        return column_maxima(self.sizes)

    @cached_property
    def gram(self) -> Array | None:
        """AᵀA, where it pays and neither overflows nor underflows."""
        pays = is_tall(self.A, 1) and are_within(self.column_sizes, tolerances.EXTREME_SIZE)
        return self.A.T @ self.A if pays else None

    def weighted_cone(self) -> WeightedCone | None:
        """A new one each time, since it remembers its last answer."""
        return None if self.gram is None else WeightedCone(self.A, self.sizes, self.gram)

    def known_gram(self) -> Array | None:
        """AᵀA if a method has needed it. A proof needs only a part, and would not compute it all."""
        return vars(self).get("gram")

    @cached_property
    def units(self) -> tuple[Array, Array]:
        """Powers of two for A's rows and columns that bring its entries near 1. Problem 1 keeps its rows."""
        if self.kind is Kind.LEAST_ERROR:
            return np.ones(len(self.b)), power_of_two(self.column_sizes)
        rows = power_of_two(self.row_sizes)
        return rows, power_of_two(column_maxima(self.sizes / rows[:, None]))

    def balanced(self) -> Array:
        """A with its rows and its columns brought near 1, in Problem 1 too."""
        A = self.A / power_of_two(self.row_sizes)[:, None]
        return A / power_of_two(np.abs(A).max(axis=0))

    @cached_property
    def is_well_conditioned(self) -> bool:
        """Once balanced, and apart from dependence that is exact or within rounding."""
        values = np.linalg.svd(self.balanced(), compute_uv=False)
        shares = values / (values[0] or 1)
        return not ((shares > tolerances.DEPENDENT) & (shares < tolerances.NEARLY_DEPENDENT / 2)).any()


def as_instance(kind: Kind, A: Any, b: Any, p: Any) -> Instance:
    A, b = as_system(A, b)
    return Instance(kind, A, b, as_problem_norm(p, kind, A))
