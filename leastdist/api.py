"""The public functions that solve a problem or check an answer."""

import warnings
from typing import Any, Unpack

from leastdist.errors import InputError
from leastdist.methods.certified import method_of
from leastdist.methods.solve import Options, solve
from leastdist.model.instance import as_instance
from leastdist.model.problem import Kind, as_kind, as_tolerance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import as_vector
from leastdist.proof.bounds import Prover
from leastdist.proof.certificate import judge
from leastdist.proof.verdict import Verdict
from leastdist.solution import Solution


def least_error(A: Any, b: Any, p: Any, **options: Unpack[Options]) -> Solution:
    """Problem 1: minimise ‖b − Ax‖_p over x ≥ 0.

    method: "auto", the fast solver for 1 ≤ p ≤ ∞; or one that records its history: "thesis", "interior",
        and for this problem "nnls", "irls", "newton" or "gradient"; or a generator of your own.
    tol: the relative gap at which to stop; 1e-9 for the fast solver, and else 1e-6.
    max_iter, time_limit: iterations and seconds after which to stop with the bounds reached.
    step_fraction, newton: the thesis method's λ (a number or a function of k), and Newton steps for α.
    progress: called with each record of a history; returning True stops the run.

    p may also be a norm object, which the thesis method solves.
    """
    return _solved(Kind.LEAST_ERROR, A, b, p, options)


def least_norm(A: Any, b: Any, p: Any, **options: Unpack[Options]) -> Solution:
    """Problem 2: minimise ‖x‖_p with Ax = b and x ≥ 0. The options are those of `least_error`."""
    return _solved(Kind.LEAST_NORM, A, b, p, options)


def least_distance(A: Any, b: Any, p: Any, **options: Unpack[Options]) -> Solution:
    """Problem 3: minimise ‖x‖_p with Ax ≥ b. The options are those of `least_error`; p is a number."""
    return _solved(Kind.LEAST_DISTANCE, A, b, p, options)


def check(
    problem: int | str,
    A: Any,
    b: Any,
    p: Any,
    x: Any = None,
    y: Any = None,
    *,
    xi: Any = None,
    tol: float = tolerances.FAST_GAP,
) -> Verdict:
    """What anyone's x and y prove about Problem 1, 2 or 3. With y alone, whether it proves infeasibility."""
    instance = as_instance(as_kind(problem), A, b, p)
    m, n = instance.A.shape
    if x is None and y is None:
        raise InputError("Give x, y or both.")
    vectors = []
    for name, given, size in (("x", x, n), ("y", y, m), ("xi", xi, n)):
        vector = None if given is None else as_vector(given, name)
        if vector is not None and len(vector) != size:
            raise InputError(f"A is {m} × {n}, so {name} needs {size} entries, not {len(vector)}.")
        vectors.append(vector)
    return judge(Prover(instance, as_tolerance(tol)), *vectors)


def _solved(kind: Kind, A: Any, b: Any, p: Any, options: Options) -> Solution:
    solution = solve(kind, A, b, p, **options)
    method = method_of(solution)
    others = () if method and method.is_thesis else ("step_fraction", "newton", *("progress",) * (not method))
    if ignored := " and ".join(name for name in others if options.get(name)):
        who = method.heading if method else "The fast solver"
        warnings.warn(f'{who} ignores {ignored}. Use method="thesis" for the thesis method.', stacklevel=3)
    return Solution(**vars(solution))
