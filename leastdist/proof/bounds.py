"""The bounds that an x or a y earns, true in exact arithmetic."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from leastdist.model.general_norms import accuracy_of, stretch
from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.rows import Mask
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array, all_true, any_true
from leastdist.numerics.exact import exact_residual, product_in_parts, split_residual, worst_rounding
from leastdist.numerics.kernels import kernels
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
        self.instance, self._rows, self.tol = instance, instance.rows, tol
        self.allowed_doubt = tolerances.DOUBT * min(tol, tolerances.FAST_GAP)
        size = instance.kind.measured_size(instance.A)
        self._stretch, self._dual_stretch = stretch(instance.norm, size), stretch(instance.dual_norm, size)
        self._known: dict[tuple[str, bytes], Bound | None] = {}

    def upper(self, x: Array) -> Bound | None:
        return self._widened(self._remembered("x", x, self._upper), 1)

    def lower(self, v: Array, xi: Array | None = None) -> Bound | None:
        """v has a multiplier for each of the instance's rows, and ξ one for each x ≥ 0."""
        if xi is not None and not isinstance(self.instance.norm, LpNorm):
            has_signs = all_true(np.where(self._rows.signed, xi >= 0, xi == 0)) and self._has_signs(v)
            return self._widened(self._scaled_product(v, xi), -1) if has_signs else None
        # In an l_p norm the best ξ just cancels the negative entries of Kᵀv.
        return self._widened(self._remembered("y", v, self._lower), -1)

    def contradiction(self, v: Array) -> Bound | None:
        """(k, v), if v proves that no x is feasible."""
        return self._remembered("proof", v, self._contradiction)

    @cached_property
    def on_x(self) -> LinearConstraints:
        """The rows that are not fitted, if there are any."""
        it, rows, own = self.instance, self._rows, slice(self._rows.fitted, None)
        sizes = it.sizes[own]
        row_sizes = sizes.max(axis=1) if rows.fitted else it.row_sizes
        return LinearConstraints(
            rows.K[own], rows.k[own], 1, sizes, row_sizes, rows.equations[own], rows.signed
        )

    @cached_property
    def on_y(self) -> LinearConstraints:
        """Kᵀv ≤ 0, with equality for the free unknowns, and v ≥ 0 for the inequalities."""
        return self._on_multipliers(0)

    @cached_property
    def on_proof(self) -> LinearConstraints:
        """The same for the rows that are not fitted, since only they can contradict each other."""
        return self._on_multipliers(self._rows.fitted)

    def _on_multipliers(self, first: int) -> LinearConstraints:
        it, rows = self.instance, self._rows
        sizes = it.sizes[first:]
        return LinearConstraints(
            rows.K[first:].T,
            np.zeros(len(rows.signed)),
            -1,
            sizes.T,
            sizes.max(axis=0) if first else it.column_sizes,
            ~rows.signed,
            rows.inequalities[first:],
            it.known_gram,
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
            bound = find(v) if math.isfinite(kernels.euclidean_length(v)) else None
            self._known[key] = bound if bound and math.isfinite(bound.value + bound.doubt) else None
        return self._known[key]

    def _has_signs(self, v: Array) -> bool:
        return not any_true((v < 0) & self._rows.inequalities)

    def _upper(self, x: Array) -> Bound | None:
        instance, rows = self.instance, self._rows
        if not all_true(rows.within_bounds(x) == x) or (rows.has_rows and not self.on_x.admits(x)):
            return None
        value, doubt = self._residual(x)[1:] if instance.is_fit else (float(instance.norm(x)), 0.0)
        if not rows.has_rows:
            return Bound(value, x, doubt)
        # The most by which the value can change over a Euclidean distance of 1.
        slope = self._stretch * (kernels.euclidean_length(instance.A.ravel()) if instance.is_fit else 1)
        for closely in (False, True):
            if (moved := slope * self.on_x.radius(x, closely)) <= self.allowed_doubt * value:
                return Bound(value, x, doubt + moved)

        best = None
        for point, correction, radius, dependence in neighbours(self.on_x, x):
            upper = self._value_at(point, correction) + slope * radius
            if best is None or upper < best.value:
                is_felt = abs(upper - self._value_at(point, 0 * point)) > tolerances.SHORT_CORRECTION * upper
                is_felt = is_felt or not self.on_x.admits(point)
                best = Bound(
                    upper, rows.within_bounds(point + correction if is_felt else point), 0.0, dependence
                )
            if upper <= value * (1 + self.allowed_doubt):
                break
        if not (best and best.dependence):
            return best
        # Such a neighbour may lie well beyond x's last digits, and x is not to get the credit for it.
        best = best._replace(value=max(best.value, value))
        # Meeting a basis exactly can push a dependent row with small terms further off than x had it.
        if not self.on_x.holds_row_by_row(best.vector):
            is_as_good = best.value <= value * (1 + self.tol) and self.on_x.holds_row_by_row(x)
            return best._replace(vector=x) if is_as_good else None
        return best

    def _value_at(self, point: Array, correction: Array) -> float:
        it = self.instance
        if not it.is_fit:
            return float(it.norm(point + correction))
        r, errors = exact_residual(it.b, it.A, point)
        errors += worst_rounding(len(point)) * it.sizes[: len(r)].dot(np.abs(correction))
        doubt = self._stretch * kernels.euclidean_length(errors) * bool(correction.any())
        return float(it.norm(r - it.A @ correction)) + doubt

    def _residual(self, x: Array) -> tuple[Array, float, float]:
        """With its norm, and the doubt about that."""
        instance = self.instance
        A, b = instance.A, instance.b
        r = b - A.dot(x)
        errors = worst_rounding(int(np.count_nonzero(x))) * instance.terms(x)
        for closely in (False, True):
            if closely:
                r, errors = split_residual(b, A, x, instance.column_sizes.max())
            value, doubt = float(instance.norm(r)), self._stretch * kernels.euclidean_length(errors)
            if doubt <= self.allowed_doubt * value:
                return r, value, doubt
        r = exact_residual(b, A, x)[0]
        return r, float(instance.norm(r)), 0.0

    def _lower(self, v: Array) -> Bound | None:
        instance, k, m = self.instance, self._rows.k, self._rows.fitted
        if not np.count_nonzero(v):
            return Bound(0.0, v)
        if not self._has_signs(v):
            return None
        if not instance.is_fit:
            return self._scaled_product(v, None)
        length = float(instance.dual_norm(v[:m]))
        if not (length <= 1 + tolerances.SLACK and self.on_y.admits(v)):
            return None
        for closely in (False, True):
            radius = self.on_y.radius(v, closely)
            product, doubt = self._product(v, radius, closely, self._movable(v))
            doubt += abs(product) * self._dual_stretch * radius
            if doubt <= self.allowed_doubt * abs(product):
                return Bound(product / max(length, 1), v, doubt)

        best, rounding = None, EPS * float(np.abs(k) @ np.abs(v))
        for found in neighbours(self.on_y, v):
            length = float(instance.dual_norm((found.point + found.correction)[:m]))
            length += self._dual_stretch * found.radius
            # A neighbour that has moved is scaled to length 1 again, unless next to nothing is left of it.
            length = length if found.point.tobytes() != v.tobytes() and length > 0.5 else max(length, 1)
            lower, point = self._least_product(found) / length, found.point
            is_felt = abs(lower - k @ point) > rounding + tolerances.SHORT_CORRECTION * abs(lower)
            if is_felt or not np.array_equal(point, v):
                point = (point + found.correction) / length
            if best is None or lower > best.value:
                best = Bound(lower, point, 0.0, found.dependence)
            if np.abs(point - v).max() <= self.allowed_doubt * np.abs(v).max() or lower >= product + rounding:
                break
        return best

    def _scaled_product(self, v: Array, xi: Array | None) -> Bound | None:
        """Where the norm measures x, any v with the right signs is feasible once it is short enough."""
        instance, rows, dual = self.instance, self._rows, self.instance.dual_norm

        def length_of(g: Array) -> float:
            return float(dual(rows.measured(g) if xi is None else g))

        added = np.zeros(len(rows.signed)) if xi is None else xi
        terms = self._dual_stretch * kernels.euclidean_length(np.abs(v).dot(instance.sizes) + added)
        length, (product, doubt) = length_of(v.dot(rows.K) + added), self._product(v)
        rounding = worst_rounding(int(np.count_nonzero(v))) * terms
        doubt += abs(product) * rounding
        if not (rounding <= self.allowed_doubt and doubt <= self.allowed_doubt * abs(product)):
            length, doubt = length_of(exact_residual(added, rows.K.T, -v)[0]), 0.0
            product = self._product(v, exactly=True)[0]
        return Bound(product / max(length, 1), v, doubt) if length <= 1 + tolerances.SLACK else None

    def _contradiction(self, v: Array) -> Bound | None:
        nothing, own = v[: self._rows.fitted], v[self._rows.fitted :]
        if nothing.any() or not (own.any() and self._has_signs(v) and self.on_proof.admits(own)):
            return None
        product, doubt = self._product(v, self.on_proof.radius(own), moved=self._movable(v))
        if doubt < abs(product) / 2:
            return Bound(product, v, doubt) if product > 0 else None
        for found in neighbours(self.on_proof, own):
            point, correction = np.append(nothing, found.point), np.append(nothing, found.correction)
            if (product := self._least_product(found._replace(point=point, correction=correction))) > 0:
                return Bound(product, point, 0.0, found.dependence)
        return None

    def _product(
        self, v: Array, radius: float = 0.0, exactly: bool = False, moved: Mask | None = None
    ) -> tuple[float, float]:
        """(k, v), and by how much it may differ if v, or its `moved` entries, change by this radius."""
        k = self._rows.k
        if exactly:
            product, errors = exact_residual(np.zeros(1), -k[None], v)
            error = errors[0]
        else:
            product, rounding = product_in_parts(k[None], v)
            error = rounding * np.abs(k).dot(np.abs(v))
        return float(product[0]), float(
            error + (radius and radius * kernels.euclidean_length(k if moved is None else k[moved]))
        )

    def _movable(self, v: Array) -> Mask | None:
        """A neighbour keeps an inequality's multiplier of 0, so a distant bound adds no doubt."""
        return ~self._rows.inequalities | (v != 0) if self.instance.constraints else None

    def _least_product(self, found: Neighbour) -> float:
        """The least that the neighbour's (k, v) can be."""
        product, error = self._product(found.point, exactly=True)
        rest, doubt = self._product(
            found.correction, found.radius, moved=self._movable(found.point + found.correction)
        )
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
