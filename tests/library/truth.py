"""What docs/solver.md promises, held against the oracle."""

import math
import re
from fractions import Fraction

import numpy as np

from tests.library import oracle
from tests.library.oracle import exact


def untruths(problem, A, b, p, answer, tol=1e-9):
    """Every claim of an answer, and of each record in its history, that is false for exactly this A and b."""
    A, b, tol = exact(A), exact(b), Fraction(tol)
    best = oracle.optimum(problem, A, b, p) if p in (1, 2, math.inf) else None
    if answer.status == "infeasible":
        if oracle.optimum(problem, A, b, 2) < math.inf:
            yield "called infeasible"
        return
    for name, claim in (("answer", answer), *((f"record {r.k}", r) for r in answer.history)):
        # Without a known optimum, the claim's own x and y must earn its bounds in the oracle's hands.
        if claim.lower_bound > 0:
            least = oracle.lower_bound(problem, A, b, p, exact(claim.y)) if best is None else best
            if claim.lower_bound > least * (1 + tol) and best is None and problem == 2:
                # A huge y loses the bound in its last digits. Any other y may bear it out.
                least = max(least, oracle.lower_bound(2, A, b, p, oracle.y_at(A, p, claim.x)))
            if claim.lower_bound > least * (1 + tol):
                yield f"{name}: the lower bound {claim.lower_bound!r} is above {float(least)!r}"
        if claim.value < math.inf:
            most = oracle.upper_bound(problem, A, b, p, exact(claim.x)) if best is None else best
            if claim.value < most * (1 - tol):
                yield f"{name}: the value {claim.value!r} is below {float(most)!r}"
    if answer.status == "optimal":
        x = exact(answer.x)
        value = oracle.length(b - A @ x if problem == 1 else x, p)
        if abs(answer.value - value) > tol * value:
            yield f"the value {answer.value!r} is not x's, {float(value)!r}"
        scaled = A.astype(float)
        for axis in (1, 0):
            scaled /= np.abs(scaled).max(axis=axis, keepdims=True).clip(1e-300)
        last_digits = oracle.length(abs(A) @ x + abs(b), p) / 2**51 if problem == 1 else 0
        floor = min(last_digits, oracle.length(b, p) / 10 ** (9 if np.linalg.cond(scaled) < 1e5 else 12))
        if value - Fraction(answer.lower_bound) > tol * value + floor:
            yield f"called optimal between {answer.lower_bound!r} and {float(value)!r}"


def unfounded_caveats(problem, A, b, answer):
    """The rows or columns that a caveat names must be dependent to thirteen digits, in balanced units."""
    claims = re.findall(
        r"(Row|Column)s? ([\d, and]+?)(?: and \d+ more)? of A([^.]*) dependent", answer.caveat
    )
    if not claims:
        yield "the caveat names nothing"
    for word, numbers, restriction in claims:
        named = [int(number) - 1 for number in re.findall(r"\d+", numbers)]
        M = np.column_stack([A, b])[named] if word == "Row" else A.T[named]
        if "leaving out" in restriction:
            # Some of the unknowns suffice to give b.
            M = np.column_stack([A * (answer.x > 1e-11 * answer.x.max()), b])[named]
            if answer.history:
                continue
        elif "y uses" in restriction:
            M = M[:, answer.y > 0]
        M = M / np.abs(M).max(axis=1, keepdims=True).clip(1e-300)
        M = M / np.abs(M).max(axis=0).clip(1e-3)
        if (len(M) == 1 and M.any()) or (len(M) > 1 and oracle.independence(exact(M)) > 1e-13):
            yield f"{word}s {numbers} are not dependent"
