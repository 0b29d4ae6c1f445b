"""The NNLS in step 1 of Algorithms 1.1, 1.2 and 3.1, as a run of its own."""

from dataclasses import replace

import numpy as np

from leastdist.io.notation import to_plain
from leastdist.methods.certified import Status, instance_of
from leastdist.methods.solve import solve
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.pictures.run import Run, Within
from leastdist.pictures.symbols import BY_KIND

SECONDS = 5.0


def calls_nnls(run: Run) -> bool:
    return run.iterates and run.inner.instance.is_fit and not run.instance.constraints


def inner_nnls(run: Run, k: int) -> Run:
    A, record, s = run.inner.instance.A, run.inner.history[k], BY_KIND[run.instance.kind]
    solution = solve(
        Kind.LEAST_ERROR, A, record.a, 2, method="nnls", tol=tolerances.FAST_GAP, time_limit=SECONDS
    )
    is_same = solution.x is not None and np.allclose(
        solution.x, record.x, rtol=0, atol=tolerances.NEIGHBOURLY * np.abs(record.x).max()
    )
    ending = f"No column would lower the error. This is the ${s.x}_[{k}]$ of the algorithm outside."
    if not is_same:
        ending = (
            f"No column would lower the error. The algorithm outside reaches the same point ${s.A}{s.x}$ "
            "with other weights, as dependent columns allow."
        )
    within = Within(replace(s, b="a"), to_plain(f"for $a = a_[{k}]$"), ending)
    optimum = solution if solution.status is Status.OPTIMAL else None
    return Run(instance_of(solution), solution.history, solution, optimum, within=within)
