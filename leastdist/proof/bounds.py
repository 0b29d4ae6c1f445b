"""The bounds that an x or a y earns, true in exact arithmetic."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from leastdist.model.general_norms import accuracy_of, stretch
from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array, all_true
from leastdist.numerics.exact import exact_residual, product_in_parts, split_residual, worst_rounding
from leastdist.numerics.factorizations import euclidean_length
from leastdist.proof.constraints import LinearConstraints
from leastdist.proof.neighbours import Dependence, Neighbour, neighbours

REMEMBERED = 64


class Bound(NamedTuple):
    """`value` is a true bound to within `doubt`. `vector`, as given or moved to its neighbour, earns it."""

    value: float
    vector: Array
    doubt: float = 0.0
    dependence: Dependence | None = None


class Prover:
    """Each bound is first sought by assuming the worst of rounding, and else from exact residuals.

    None means that there is no bound, as after an overflow, whose warnings the caller turns off. Results are
    remembered, so that judging a method's answer does not repeat the method's own proofs.
    """

    def __init__(self, instance: Instance, tol: float) -> None:
        self.instance, self.tol = instance, tol
        self.allowed_doubt = tolerances.DOUBT * min(tol, tolerances.FAST_GAP)
        size = instance.kind.measured_size(instance.A)
        self._stretch, self._dual_stretch = stretch(instance.norm, size), stretch(instance.dual_norm, size)
        self._known: dict[tuple[str, bytes], Bound | None] = {}

    def upper(self, x: Array) -> Bound | None:
        return self._widened(self._remembered("x", x, self._upper), 1)

    def lower(self, y: Array, xi: Array | None = None) -> Bound | None:
        if xi is not None and not isinstance(self.instance.norm, LpNorm):
            return self._widened(self._scaled_product(y, xi), -1) if xi.min() >= 0 else None
        # In an l_p norm the best ξ just cancels the negative entries of Aᵀy.
        return self._widened(self._remembered("y", y, self._lower), -1)

    def contradiction(self, y: Array) -> Bound | None:
        """(b, y), if y proves that no x is feasible."""
        return self._remembered("proof", y, self._contradiction)

    @cached_property
    def on_x(self) -> LinearConstraints:
        """Problems 2 and 3."""
        it = self.instance
        return LinearConstraints(it.A, it.b, 1, it.sizes, it.row_sizes, it.kind is Kind.LEAST_NORM)

    @cached_property
    def on_y(self) -> LinearConstraints:
        """Aᵀy ≤ 0; or, for a contradiction in Problem 3, Aᵀy = 0 with y ≥ 0."""
        it = self.instance
        zero = np.zeros(len(it.A.T))
        return LinearConstraints(
            it.A.T, zero, -1, it.sizes.T, it.column_sizes, it.kind is Kind.LEAST_DISTANCE, it.known_gram
        )

    def residual(self, x: Array) -> Array:
        """b − Ax, right to well within the tolerance however much cancels."""
        return self._residual(x)[0]

    def moved_inside(self, x: Array) -> Array | None:
        """For a method: a feasible point near an x that misses only rows with small terms."""
        found = next(neighbours(self.on_x, x), None)
        return found and found.point + found.correction

    def _widened(self, bound: Bound | None, direction: int) -> Bound | None:
        accuracy = accuracy_of(self.instance.norm)
        if bound is None or accuracy <= tolerances.DOUBT * min(self.tol, tolerances.FAST_GAP):
            return bound
        return bound._replace(value=bound.value * (1 + direction * accuracy))

    def _remembered(self, name: str, v: Array, find: Callable[[Array], Bound | None]) -> Bound | None:
        key = name, v.tobytes()
        if key not in self._known:
            if len(self._known) > REMEMBERED:
                self._known.clear()
            bound = find(v) if math.isfinite(euclidean_length(v)) else None
            self._known[key] = bound if bound and math.isfinite(bound.value + bound.doubt) else None
        return self._known[key]

    def _upper(self, x: Array) -> Bound | None:
        instance, norm = self.instance, self.instance.norm
        if instance.kind is not Kind.LEAST_DISTANCE and not all_true(x >= 0):
            return None
        if instance.kind is Kind.LEAST_ERROR:
            _, value, doubt = self._residual(x)
            return Bound(value, x, doubt)
        if not self.on_x.admits(x):
            return None
        value = float(norm(x))
        for closely in (False, True):
            if (doubt := self._stretch * self.on_x.radius(x, closely)) <= self.allowed_doubt * value:
                return Bound(value, x, doubt)

        best = None
        for point, correction, radius, dependence in neighbours(self.on_x, x):
            upper = float(norm(point + correction)) + self._stretch * radius
            if best is None or upper < best.value:
                is_felt = abs(upper - norm(point)) > tolerances.SHORT_CORRECTION * upper
                is_felt = is_felt or not self.on_x.admits(point)
                best = Bound(upper, point + correction if is_felt else point, 0.0, dependence)
            if upper <= value * (1 + self.allowed_doubt):
                break
        return best

    def _residual(self, x: Array) -> tuple[Array, float, float]:
        """With its norm, and the doubt about that."""
        instance = self.instance
        A, b = instance.A, instance.b
        r = b - A.dot(x)
        errors = worst_rounding(int(np.count_nonzero(x))) * (instance.sizes.dot(x) + np.abs(b))
        for closely in (False, True):
            if closely:
                r, errors = split_residual(b, A, x, instance.column_sizes.max())
            value, doubt = float(instance.norm(r)), self._stretch * euclidean_length(errors)
            if doubt <= self.allowed_doubt * value:
                return r, value, doubt
        r = exact_residual(b, A, x)[0]
        return r, float(instance.norm(r)), 0.0

    def _lower(self, y: Array) -> Bound | None:
        instance = self.instance
        if not np.count_nonzero(y):
            return Bound(0.0, y)
        if instance.kind is not Kind.LEAST_ERROR:
            return (
                self._scaled_product(y, None)
                if instance.kind is Kind.LEAST_NORM or all_true(y >= 0)
                else None
            )
        length = float(instance.dual_norm(y))
        if not (length <= 1 + tolerances.SLACK and self.on_y.admits(y)):
            return None
        for closely in (False, True):
            radius = self.on_y.radius(y, closely)
            product, doubt = self._product(y, radius, exactly=closely)
            doubt += abs(product) * self._dual_stretch * radius
            if doubt <= self.allowed_doubt * abs(product):
                return Bound(product / max(length, 1), y, doubt)

        best, rounding = None, EPS * float(np.abs(instance.b) @ np.abs(y))
        for found in neighbours(self.on_y, y):
            length = float(instance.dual_norm(found.point + found.correction))
            length += self._dual_stretch * found.radius
            # A neighbour that has moved is scaled to length 1 again, unless next to nothing is left of it.
            length = length if found.point.tobytes() != y.tobytes() and length > 0.5 else max(length, 1)
            lower, point = self._least_product(found) / length, found.point
            is_felt = abs(lower - instance.b @ point) > rounding + tolerances.SHORT_CORRECTION * abs(lower)
            if is_felt or not np.array_equal(point, y):
                point = (point + found.correction) / length
            if best is None or lower > best.value:
                best = Bound(lower, point, 0.0, found.dependence)
            if np.abs(point - y).max() <= self.allowed_doubt * np.abs(y).max() or lower >= product + rounding:
                break
        return best

    def _scaled_product(self, y: Array, xi: Array | None) -> Bound | None:
        """Problems 2 and 3, where any y with the right signs is feasible once it is short enough."""
        instance, dual = self.instance, self.instance.dual_norm

        def length_of(g: Array) -> float:
            return float(dual(np.maximum(g, 0) if instance.kind is Kind.LEAST_NORM and xi is None else g))

        added = np.zeros(len(instance.A.T)) if xi is None else xi
        terms = self._dual_stretch * euclidean_length(np.abs(y) @ instance.sizes + added)
        length, (product, doubt) = length_of(y @ instance.A + added), self._product(y)
        rounding = worst_rounding(int(np.count_nonzero(y))) * terms
        doubt += abs(product) * rounding
        if not (rounding <= self.allowed_doubt and doubt <= self.allowed_doubt * abs(product)):
            length, doubt = length_of(exact_residual(added, instance.A.T, -y)[0]), 0.0
            product = self._product(y, exactly=True)[0]
        return Bound(product / max(length, 1), y, doubt) if length <= 1 + tolerances.SLACK else None

    def _contradiction(self, y: Array) -> Bound | None:
        kind = self.instance.kind
        if kind is Kind.LEAST_ERROR or not y.any() or (kind is Kind.LEAST_DISTANCE and y.min() < 0):
            return None
        if not self.on_y.admits(y):
            return None
        product, doubt = self._product(y, self.on_y.radius(y))
        if doubt < abs(product) / 2:
            return Bound(product, y, doubt) if product > 0 else None
        for found in neighbours(self.on_y, y):
            if (product := self._least_product(found)) > 0:
                return Bound(product, found.point, 0.0, found.dependence)
        return None

    def _product(self, y: Array, radius: float = 0.0, exactly: bool = False) -> tuple[float, float]:
        """(b, y), and by how much it may differ within this radius of y."""
        b = self.instance.b
        if exactly:
            product, errors = exact_residual(np.zeros(1), -b[None], y)
            error = errors[0]
        else:
            product, rounding = product_in_parts(b[None], y)
            error = rounding * np.abs(b).dot(np.abs(y))
        return float(product[0]), float(error + (radius and radius * euclidean_length(b)))

    def _least_product(self, found: Neighbour) -> float:
        """The least that the neighbour's (b, y) can be."""
        product, error = self._product(found.point, exactly=True)
        rest, doubt = self._product(found.correction, found.radius)
        return product + rest - doubt - (error if rest else 0)


def near(bound: Bound | None, v: Array) -> Bound | None:
    """The bound of a distant neighbour is true, but says nothing about v."""
    if bound is None or bound.vector is v:
        return bound
    return bound if np.abs(bound.vector - v).max() <= tolerances.NEIGHBOURLY * np.abs(v).max() else None


def polished(prove: Callable[[Array], Bound | None], v: Array) -> Bound | None:
    """For a method: v's neighbour in its place, with just the bound that anyone who checks that will get."""
    bound = prove(v)
    if bound is None or bound.vector is v or np.array_equal(bound.vector, v):
        return bound
    again = near(prove(bound.vector), bound.vector)
    return again and again._replace(vector=bound.vector)
