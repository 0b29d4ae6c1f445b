"""Runs an algorithm: scales the problem, records each pass in the user's units, and decides when to stop."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from leastdist.methods.certified import Attempt, CertifiedSolution, Limit, certify
from leastdist.methods.history import Iterate
from leastdist.methods.thesis import least_distance, least_error, least_norm
from leastdist.methods.thesis.ascent import AscentRule
from leastdist.model.instance import Instance
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.repair import repaired
from leastdist.proof.bounds import Bound, Prover, polished
from leastdist.proof.caveats import caveat_about, joined
from leastdist.proof.certificate import (
    cross,
    dual_length,
    fits_to_rounding,
    judge,
    share_between,
    within_dual_ball,
)
from leastdist.proof.infeasibility import infeasibility_proof
from leastdist.proof.neighbours import Dependence

PATIENCE = 20  # passes in which rounding may hide all progress before the run counts as stalled
# What counts as progress in the two lower bounds and the value.
RISES = np.array([tolerances.LAST_DIGITS, tolerances.LAST_DIGITS, tolerances.SLACK])

Progress = Callable[[Iterate], object]


@np.errstate(all="ignore")  # whatever overflows fails the certificate
def run(
    instance: Instance,
    ascend: AscentRule,
    tol: float,
    max_iter: int,
    time_limit: float = math.inf,
    progress: Progress | None = None,
) -> CertifiedSolution:
    """`progress` sees each pass, and stops the run by returning True."""
    deadline = time.monotonic() + time_limit
    history: list[Iterate] = []
    limit, best, useful = None, np.full(3, -math.inf), 0
    prover = Prover(instance, tol)
    proofs = _RecordProofs(prover)
    for record in map(proofs, _passes(instance, ascend)):
        history.append(record)
        stop_asked = progress is not None and progress(record) is True
        # Step 2′.
        if not record.gap > tol:
            useful = record.k
            break
        bounds = np.array([record.lower_bound, (record.inner or record).lower_bound, -record.value])
        if (bounds - RISES * np.abs(bounds) > best).any():
            best, useful = np.maximum(best, bounds), record.k
        elif record.k > useful + PATIENCE:
            break
        if record.k >= max_iter:
            limit = Limit.ITERATIONS
        elif stop_asked:
            limit = Limit.CALLER
        elif time.monotonic() > deadline:
            limit = Limit.TIME
        if limit:
            break
    if not limit:
        del history[useful + 1 :]
    history[-1] = last = history[-1].as_last()

    if np.isnan(last.x).any():
        return certify(prover, Attempt(None, last.y, history=tuple(history)), "thesis")
    verdict = judge(prover, last.x, last.y, last.xi)
    if verdict.optimal:
        history[-1] = replace(last, gap=min(last.gap, verdict.gap) if last.gap > tol else last.gap)
    primal, dual = (last, last) if verdict.optimal else _best(prover, history)
    caveat = caveat_about(proofs.rows, proofs.columns)
    return certify(
        prover, Attempt(primal.x, dual.y, dual.xi, last.k, tuple(history), limit, caveat), "thesis"
    )


def _passes(instance: Instance, ascend: AscentRule) -> Iterator[Iterate]:
    if instance.kind is Kind.LEAST_DISTANCE:
        return least_distance.passes(instance, ascend)
    # The ascent rule squares lengths, so bring them near 1.
    if instance.kind is Kind.LEAST_ERROR:
        algorithm, lengths = _least_error_from_near_by, instance.b
    else:
        algorithm, lengths = least_norm.passes, instance.b / power_of_two(np.abs(instance.A).max(axis=1))
    unit = float(power_of_two(np.abs(lengths).max()))
    return (_scaled(record, unit) for record in algorithm(replace(instance, b=instance.b / unit), ascend))


def _least_error_from_near_by(instance: Instance, ascend: AscentRule) -> Iterator[Iterate]:
    """The same passes. But if b is far longer than the residual, most of Ax is first taken out of it."""
    A, passes = instance.A, least_error.passes(instance, ascend)
    first = next(passes)
    if not 0 < first.value < tolerances.SMALL_RESIDUAL * instance.length_of_b:
        yield first
        yield from passes
        return
    reach = tolerances.FAR_SLACK * np.abs(exact_residual(instance.b, A, first.x)[0]).max()
    origin = np.maximum(first.x - reach / instance.units[1], 0)
    rest = exact_residual(instance.b, A, origin)[0]
    for record in least_error.passes(replace(instance, b=rest), ascend):
        yield replace(record, x=record.x + origin, a=record.a + (instance.b - rest))


def _scaled(record: Iterate, unit: float) -> Iterate:
    if unit == 1:
        return record
    if record.lower_bound == math.inf:
        return replace(record, y=record.y / unit)
    return replace(
        record,
        x=record.x * unit,
        r=record.r * unit,
        a=record.a * unit,
        lower_bound=record.lower_bound * unit,
        value=record.value * unit,
        ascent=record.ascent and record.ascent.scaled(unit),
    )


class _RecordProofs:
    """Gives each record the bounds that it can prove. The algorithm goes on undisturbed."""

    def __init__(self, prover: Prover) -> None:
        self._prover, self._instance = prover, prover.instance
        # All that any record's proof has assumed.
        self.rows: Dependence | None = None
        self.columns: Dependence | None = None

    def __call__(self, record: Iterate) -> Iterate:
        if record.lower_bound == math.inf:
            return record
        prover, upper = self._prover, self._upper(record.x)
        may_be_infeasible = upper is None and record.k == 0 and self._instance.kind is not Kind.LEAST_ERROR
        if may_be_infeasible and (proof := infeasibility_proof(self._instance, narrow=True)) is not None:
            return Iterate.of_contradiction(proof, len(record.x), len(record.g))
        lower, xi = self._lower(record.y, record.xi)
        if lower is None or (upper and cross(prover, upper, lower)):
            lower, xi = Bound(0.0, np.zeros_like(record.y)), None if xi is None else np.zeros_like(xi)
        self.rows = joined(self.rows, upper and upper.dependence)
        self.columns = joined(self.columns, lower.dependence)

        x, value = (upper.vector, upper.value) if upper else (record.x, math.inf)
        # The algorithm's own β rises strictly, where (b, y) shows its rounding.
        is_own = abs(record.lower_bound - lower.value) <= prover.allowed_doubt * lower.value
        lower_bound = min(record.lower_bound if is_own else lower.value, value)
        gap = 0.0 if upper and fits_to_rounding(prover, x, value) else share_between(value, lower_bound)
        return replace(record, x=x, y=lower.vector, xi=xi, value=value, lower_bound=lower_bound, gap=gap)

    def _upper(self, x: Array) -> Bound | None:
        A, b, kind, prove = self._instance.A, self._instance.b, self._instance.kind, self._prover.upper
        if (bound := polished(prove, x)) or kind is Kind.LEAST_ERROR:
            return bound
        return polished(prove, repaired(A, b, x, np.full(len(b), kind is Kind.LEAST_NORM)))

    def _lower(self, y: Array, xi: Array | None) -> tuple[Bound | None, Array | None]:
        instance, prove, n = self._instance, self._prover.lower, len(self._instance.A.T)
        if instance.kind is not Kind.LEAST_ERROR:
            if dual_length(instance, y, xi) > 1 + tolerances.SLACK / 10:
                y, xi = within_dual_ball(instance, y, xi, 1.0)
            return prove(y, xi), xi
        if bound := polished(prove, y):
            return bound, None
        y = -repaired(instance.A.T, np.zeros(n), -y, np.zeros(n, bool)) + 0.0
        return polished(prove, y / max(dual_length(instance, y), 1)), None


def _best(prover: Prover, history: list[Iterate]) -> tuple[Iterate, Iterate]:
    """The passes with the best x and y. Only one of the two bounds improves at every step."""
    primal = min(reversed(history), key=lambda record: record.value)
    below = [record for record in history if record.lower_bound <= primal.value * (1 + prover.allowed_doubt)]
    return primal, max(below, key=lambda record: record.lower_bound)
