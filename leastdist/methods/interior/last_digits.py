"""More attempts after a stall on a well-conditioned A, where only last digits keep the gap open.

That happens when the units that the norm feels are far apart: what is rounding in a large row or column is
then more than the tolerance in a small one.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from leastdist.methods.certified import Attempt
from leastdist.methods.interior.driver import CoreDriver
from leastdist.methods.interior.matching import matching_y
from leastdist.methods.interior.newton_systems import ShortQR
from leastdist.methods.interior.predictor_corrector import STEPS, iterates
from leastdist.methods.interior.scaling import ScaledProgram
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, all_true
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.lattice import rounded_sum
from leastdist.proof.bounds import Prover, polished
from leastdist.proof.dual_ball import on_dual_sphere

Pairs = Iterator[tuple[Array, Array]]


def last_attempts(core: CoreDriver, x: Array, y: Array) -> Iterator[Attempt]:
    """From the x and y at which the core stalled. Their steps count towards its limits."""
    instance = core.instance
    if instance.constraints or core.is_at_a_limit() or not core.has_time_for_nnls:
        return
    if not instance.balanced.is_well_conditioned:
        return
    for new_x, new_y in _finer_fits(core, x, y) if instance.is_fit else _finer_solutions(core, x, y):
        yield core.attempt_at(new_x, new_y)


def _finer_fits(core: CoreDriver, x: Array, y: Array) -> Pairs:
    """Problem 1: solve for digits beyond a large x's last, and round so that their loss cancels in Ax."""
    instance, units = core.instance, core.instance.units[1]
    origin = np.maximum(x - tolerances.NEAR_ORIGIN * (x * units).max() / units, 0)
    rest = replace(instance, b=exact_residual(instance.b, instance.A, origin)[0])
    inner = CoreDriver(Prover(rest, core.tol), core.norm, core.max_iter - core.iterations, core.deadline)
    found = inner.attempt()
    core.iterations += inner.iterations
    if found.x is not None:
        x = rounded_sum(instance.A, origin, found.x)
        yield from ((x, y), (x, found.y))


def _finer_solutions(core: CoreDriver, x: Array, y: Array) -> Pairs:
    """Problems 2 and 3: a y that does not feel b's last digits, or else a run that heeds them."""
    instance = core.instance
    for g in (core.norm.gradient(x), instance.rows.measured(y @ instance.A)):
        yield x, on_dual_sphere(instance, matching_y(instance, x, g))

    scaled = ScaledProgram(instance, core.norm, size=instance.value(x))
    system = ShortQR(scaled.program, tolerances.EXACT_REGULARISATION)
    for point in islice(iterates(scaled.program, system, 0.0, False, exactly=True), STEPS):
        new_x, y = scaled.read(point.v)
        if core.is_at_a_limit() or not all_true(np.isfinite(point.v)):
            return
        core.iterations += 1
        if point.gap < core.tol:
            y = on_dual_sphere(instance, y)
            yield x, y
        if point.gap < tolerances.LEAST_GAP:
            if upper := polished(core.prover.upper, instance.rows.within_bounds(new_x)):
                yield upper.vector, y
            return
