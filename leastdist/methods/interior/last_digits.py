"""More attempts after a stall on a well-conditioned A, where only last digits keep the gap open.

That happens when the units that the norm feels are far apart: what is rounding in a large row or column is
then more than the tolerance in a small one.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from leastdist.methods.certified import Attempt
from leastdist.methods.interior.driver import CoreDriver
from leastdist.methods.interior.matching import multipliers_for
from leastdist.methods.interior.newton_systems import ShortQR
from leastdist.methods.interior.predictor_corrector import STEPS, iterates
from leastdist.methods.interior.scaling import ScaledProgram
from leastdist.model.instance import Instance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.lattice import rounded_sum
from leastdist.numerics.row_basis import row_basis
from leastdist.proof.bounds import Prover, polished
from leastdist.proof.dual_ball import on_dual_sphere

LONGEST = 1000  # side of A in Problems 2 and 3, where the work and the memory grow with its square
NEW_POINTS = 4  # of a run, whose x is tried too; it takes far longer to prove than a y

Pairs = Iterator[tuple[Array, Array]]


def last_attempts(core: CoreDriver, x: Array, y: Array) -> Iterator[Attempt]:
    """From the x and y at which the core stalled. Their steps count towards its limits."""
    instance = core.instance
    if instance.constraints or core.is_at_a_limit() or not core.has_time_for_nnls:
        return
    if not ((instance.is_fit or max(instance.A.shape) <= LONGEST) and instance.balanced.is_well_conditioned):
        return
    for new_x, new_y in _finer_fits(core, x, y) if instance.is_fit else _finer_solutions(core, x, y):
        yield core.attempt_at(new_x, new_y)
        if core.is_at_a_limit():
            return


def _attempt_on(other: Instance, core: CoreDriver) -> Attempt:
    inner = CoreDriver(Prover(other, core.tol), core.norm, core.max_iter - core.iterations, core.deadline)
    found = inner.attempt()
    core.iterations += inner.iterations
    return found


def _finer_fits(core: CoreDriver, x: Array, y: Array) -> Pairs:
    """Problem 1: solve for digits beyond a large x's last, and round so that their loss cancels in Ax."""
    instance, units = core.instance, core.instance.units[1]
    size = (x * units).max() / units
    for reach, least in tolerances.NEAR_ORIGINS:
        origin = np.maximum(x - reach * size, least * size)
        found = _attempt_on(replace(instance, b=exact_residual(instance.b, instance.A, origin)[0]), core)
        if found.x is None:
            return
        rounded = rounded_sum(instance.A, origin, found.x)
        yield from ((rounded, y), (rounded, found.y))


def _finer_solutions(core: CoreDriver, x: Array, y: Array) -> Pairs:
    """Problems 2 and 3: a y that does not feel b's last digits, or else runs that heed them."""
    instance = core.instance
    yield from _matched(core, x, y)
    for size, regularisation in (
        (instance.value(x), tolerances.EXACT_REGULARISATION),
        (math.inf, tolerances.CLASH_REGULARISATION),
    ):
        ends = list(_exact_run(core, size, regularisation))
        # These y are of b as given. Beside an x that assumes a dependence they could close a gap by chance.
        if (upper := core.prover.upper(x)) and not upper.dependence:
            yield from ((x, new_y) for _, new_y in reversed(ends))
        for new_x, new_y in reversed(ends[-NEW_POINTS:]):
            if upper := polished(core.prover.upper, new_x):
                if not upper.dependence:
                    yield upper.vector, new_y
                yield from _matched(core, upper.vector, y)
    if (least := core.bounds.least_x) is not None and not np.array_equal(least, x):
        yield from _matched(core, least, y)
    if instance.rows.equations.all() and instance.balanced.rank < len(y):
        yield from _on_independent_rows(core)


def _on_independent_rows(core: CoreDriver) -> Pairs:
    """Problem 2 without the equations that follow from the others, whose rounding can mislead the core."""
    instance = core.instance
    kept = row_basis(instance.balanced.M).rows[: instance.balanced.rank]
    found = _attempt_on(replace(instance, A=instance.A[kept], b=instance.b[kept]), core)
    if found.x is not None:
        y = np.zeros(len(instance.b))
        y[kept] = found.y
        yield found.x, y


def _matched(core: CoreDriver, x: Array, y: Array) -> Pairs:
    """Aᵀy should be the norm's gradient at x; but only the given y's is sure to be within A's span."""
    instance = core.instance
    for g in (core.norm.gradient(x), instance.rows.measured(y @ instance.A)):
        yield from ((x, new_y) for new_y in multipliers_for(instance, x, g, core.tol))


def _exact_run(core: CoreDriver, size: float, regularisation: float) -> Pairs:
    """The last iterates of the core, when it sums what they miss exactly."""
    instance, scaled = core.instance, ScaledProgram(core.instance, core.norm, size=size)
    system = ShortQR(scaled.program, regularisation)
    for point in islice(iterates(scaled.program, system, 0.0, False, exactly=True), STEPS):
        if core.is_at_a_limit() or not point.gap > tolerances.EXHAUSTED_GAP:
            return
        core.iterations += 1
        if point.gap < tolerances.LAST_STEPS:
            x, y = scaled.read(point.v)
            y = np.where(instance.rows.inequalities & (y < 0), 0.0, y)
            yield instance.rows.within_bounds(x), on_dual_sphere(instance, y)
