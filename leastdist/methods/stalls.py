"""Why a run stalled, and what to do about it."""

import math

import numpy as np

from leastdist.model.general_norms import accuracy_of
from leastdist.model.instance import Instance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array
from leastdist.numerics.kernels import kernels
from leastdist.numerics.rounding import rounded_up
from leastdist.proof.naming import listed

LEAVE_OUT = "If they are meant to be dependent, leave one out."


@np.errstate(all="ignore")
def cause_and_remedy(
    instance: Instance, x: Array | None, y: Array, gap: float, tol: float, own_cause: str
) -> str:
    """`own_cause` is the method's. It stands unless the problem itself explains the stall."""
    looser = f"Ask for a tolerance of {rounded_up(2 * max(gap, EPS), 1):g} or more." if gap < 0.1 else ""
    if gap < tolerances.LEAST_GAP:
        return f"A gap of {tol:g} is lost in the rounding of double precision. {looser}"
    if 4 * (accuracy := accuracy_of(instance.norm)) > tol:
        return f"The norm's M is nearly singular, so lengths are known only to {accuracy:.0e}. {looser}"
    if (
        cause := _near_the_ends(instance)
        or _near_dependence(instance)
        or _among_those_that_bind(instance, x, y)
    ):
        return f"{cause} {looser.replace('Ask', 'Or ask')}".strip()
    if own_cause:
        return f"{own_cause} {looser}".strip()
    if cause := _unlike_sizes(instance):
        return f"{cause} {looser.replace('Ask', 'Or ask')}".strip()
    remedy = looser or "Leave out rows in turn to find them, or try the thesis method."
    return (
        f"A as a whole is well conditioned, but the constraints that bind may be nearly dependent. {remedy}"
    )


def _near_the_ends(instance: Instance) -> str | None:
    a, b = instance.sizes.max(), np.abs(instance.b).max()
    if not (a and b) or max(abs(math.log10(a)), abs(math.log10(b))) < math.log10(tolerances.EXTREME_SIZE):
        return None
    return (
        f"A's entries reach {a:.0e} and b's {b:.0e}, so their products may overflow or underflow. "
        "Change their units."
    )


def _near_dependence(instance: Instance) -> str | None:
    A = instance.balanced.M
    found = [
        (*one, word) for word, M in (("column", A), ("row", A.T)) if (one := _nearly_dependent_columns(M))
    ]
    if not found:
        return None
    # Prefer the side that holds a year or a time; then the one with the fewest to name.
    lines = {"column": instance.A.T, "row": instance.A}
    offsets = {word: _with_offset(lines[word]) for _, _, word in found}
    named, share, word = min(found, key=lambda one: (offsets[one[2]] is None, len(one[0])))
    cause = _dependence_in_words(word, named, share)
    if (offset := offsets[word]) is not None:
        remedy = (
            f"{word.capitalize()} {offset + 1} varies little beside its size, as years or times do. Subtract "
            f"its first value, {abs(lines[word][offset][0]):.15g}, from the data before forming A and b"
        )
        is_measured = word == "column" and not instance.is_fit
        return f"{cause} {remedy}{'; ‖x‖ then measures the new coefficients' * is_measured}."
    remedy = LEAVE_OUT
    if word == "column" or instance.rows.equations[0]:
        remedy += " If not, replace one by its difference from that combination."
    return f"{cause} {remedy}"


def _among_those_that_bind(instance: Instance, x: Array | None, y: Array) -> str | None:
    """The rows that y uses in Problem 3, or the columns that x uses in the others."""
    A = instance.balanced
    if instance.rows.inequalities[0]:
        word, M, weights = "row", A.M.T, y * A.rows
    else:
        word, M, weights = "column", A.M, (0 if x is None else x) * A.columns
    used = (weights > tolerances.MOVABLE * weights.max()).nonzero()[0]
    if not (found := _nearly_dependent_columns(M[:, used])):
        return None
    return f"{_dependence_in_words(word, used[found[0]].tolist(), found[1])} {LEAVE_OUT}"


def _dependence_in_words(word: str, named: list[int], share: float) -> str:
    return (
        f"{listed(word, named).capitalize()} of A are nearly dependent: "
        f"all but {share:.0e} of one is a combination of the rest."
    )


def _nearly_dependent_columns(M: Array) -> tuple[list[int], float] | None:
    """The columns of the nearest dependence that is not exact, and the share by which it misses."""
    lengths = np.linalg.norm(M, axis=0)
    live = lengths.nonzero()[0]
    if len(live) < 2 or not np.isfinite(lengths).all():
        return None
    _, R, order = kernels.pivoted_qr(M[:, live] / lengths[live])
    pivots = np.abs(R.diagonal())
    last = np.count_nonzero(pivots > tolerances.DEPENDENT) - 1
    if pivots[last] > tolerances.NEARLY_DEPENDENT:
        return None
    weights = np.abs(kernels.solve_upper(R[:last, :last], R[:last, last]))
    named = [*order[:last][weights > tolerances.NEARLY_DEPENDENT * weights.max()], order[last]]
    # Of copies such as those in [A, −A], the first is named.
    sizes = np.abs(M[:, live])
    firsts = {int(live[(sizes == sizes[:, [j]]).all(axis=0).argmax()]) for j in named}
    return sorted(firsts if len(firsts) > 1 else map(int, live[named])), float(pivots[last])


def _with_offset(lines: Array) -> int | None:
    """If one of these lines is constant but for its signs, the other that comes nearest to that."""
    spreads = np.ptp(np.abs(lines), axis=1) / np.abs(lines).max(axis=1)
    varying = ((spreads > 0) & (spreads < tolerances.LARGE_OFFSET)).nonzero()[0]
    if not ((spreads == 0).any() and len(varying)) or (
        len(lines.T) < 3 and np.abs(lines).max() < 1 / tolerances.LARGE_OFFSET
    ):
        return None
    return int(varying[spreads[varying].argmin()])


def _unlike_sizes(instance: Instance) -> str | None:
    sides = [("column", instance.column_sizes), ("row", instance.row_sizes), ("entry", np.abs(instance.b))]
    for word, sizes in sides:
        largest, least = int(sizes.argmax()), int(np.where(sizes > 0, sizes, np.inf).argmin())
        if sizes[least] and (ratio := sizes[largest] / sizes[least]) > 1 / tolerances.NEARLY_DEPENDENT:
            of = "b" if word == "entry" else "A"
            return (
                f"{word.capitalize()} {largest + 1} of {of} is {ratio:.0e} times as large as "
                f"{word} {least + 1}, whose part is lost in its rounding. Bring their units closer."
            )
    return None
