"""What is said beneath the balls of a norm and its dual."""

import math

from leastdist.model.norms import LpNorm, Norm, has_corners
from leastdist.model.problem import NormFamily
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.pictures.scenes.norm_balls import dual_panels, length_panel, subscripts, touching_side
from leastdist.teaching.exhibit import Drawing, shown

DEFINITIONS = {
    None: (
        "$‖v‖_p = (|v_1|^p + |v_2|^p)^[1/p]$, and $‖v‖_∞$ is the larger of $|v_1|$ and $|v_2|$. The dual "
        "norm is $‖·‖_q$, where $1/p + 1/q = 1$. The squarer one ball is, the nearer the other is to a "
        "diamond."
    ),
    NormFamily.WEIGHTED: (
        "$‖v‖ = (d_1|v_1|^p + d_2|v_2|^p)^[1/p]$, for positive weights $d_1$ and $d_2$. The dual norm has "
        "the exponent $q$ and the weights $d_i^[1−q]$: along an axis where the ball is squeezed, the dual "
        "ball is stretched."
    ),
    NormFamily.ELLIPTIC: (
        "$‖v‖ = (v^T Mv)^[1/2]$, for a symmetric positive definite $M$. The dual norm has $M^[−1]$ in the "
        "place of $M$: its ellipse has the same axes, with the long and the short one exchanged."
    ),
    NormFamily.MAPPED: (
        "$‖v‖ = ‖Mv‖_p$, for an invertible $M$. The dual norm is $‖v‖′ = ‖M^[−T] v‖_q$, where $M^[−T]$ is "
        "the transpose of the inverse of $M$, and $1/p + 1/q = 1$."
    ),
}
MEANING = (
    "The dual norm of $v$ is the largest inner product $(v, ·)$ that a point of the unit ball reaches. "
    "Push a line at right angles to $v$ outwards until it only just touches the ball: that is the "
    "supporting line, and it touches at the dual vector $v′$."
)
OUTSIDE_THE_THESIS = (
    "The thesis's algorithms go from a vector to its dual vector at every step, so there must be exactly "
    "one, and it must move smoothly. At $p = 1$ and $p = ∞$ the balls have flat sides, where a line "
    "touches at many points, and corners, where many lines touch at one point. Move $p$ to either end to "
    "see both."
)


def length_drawing(norm: LpNorm, v: Array) -> Drawing:
    one, two, p = shown(abs(v[0])), shown(abs(v[1])), shown(norm.p)
    formula = f"max({one}, {two})" if norm.p == math.inf else f"({one}^[{p}] + {two}^[{p}])^[1/{p}]"
    words = f"$v = {shown(v)}$, and $‖v‖_[{p}] = {formula} = {shown(norm(v))}$"
    return Drawing([length_panel(norm, v)], [words])


def duality_drawing(norm: Norm, v: Array, w: Array | None = None) -> Drawing:
    """w, if it is given, is moved to the edge of the ball, where it tries Hölder's inequality."""
    w = None if w is None else w / norm(w) if w.any() else norm.dual().gradient(w + 1)
    return Drawing(dual_panels(norm, v, w), _words(norm, v, w))


def _words(norm: Norm, v: Array, w: Array | None) -> list[str]:
    if not v.any():
        return ["$v = 0$ has no direction, so it has no dual vector. Drag $v$ away from the origin."]
    (own, other), dual = subscripts(norm), norm.dual()
    v_prime, length = dual.gradient(v), dual(v)
    words = [
        f"$v = {shown(v)}$ has the dual vector $v′ = {shown(v_prime)}$, and $(v, v′) = {shown(v @ v_prime)}$ "
        f"equals $‖v‖{other} ‖v′‖{own} = {shown(length)} · {shown(norm(v_prime))}$."
    ]
    if w is not None:
        equal = v @ w >= (1 - tolerances.HOLDER_EQUALITY) * length
        words.append(
            f"$w = {shown(w)}$ lies on the edge of the ball, and Hölder's inequality says that "
            f"$(v, w) = {shown(v @ w)} ≤ ‖v‖{other} ‖w‖{own} = {shown(length)}$. "
            + (
                "✓ $w$ has reached the line, where the two sides meet."
                if equal
                else "Drag $w$ to $v′$ for equality."
            )
        )
    if has_corners(norm):
        flat = touching_side(norm, v) is not None
        words.append(
            "Outside the thesis: the line lies along a flat side, and every point of it is a dual vector "
            "of $v$."
            if flat
            else (
                "Outside the thesis: $v′$ is stuck in a corner while $v$ turns, and then it jumps to the "
                "next."
            )
        )
    return words
