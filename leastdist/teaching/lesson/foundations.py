"""The first part of the lesson: the cone, norms and their duals, and lower bounds."""

import numpy as np

from leastdist.io.notation import at_least, at_most
from leastdist.model.norms import lp_norm
from leastdist.pictures.geometry.polytopes import cone_normals
from leastdist.player.narration.printed_proof import printed_answer
from leastdist.teaching.exhibit import equals, shown
from leastdist.teaching.lesson import exhibits
from leastdist.teaching.lesson.exhibits import APEX, EDGE, solved
from leastdist.teaching.lesson.scene import Scene, example

CONE, NORMS, BOUNDS = "Why a cone", "Norms and their duals", "Lower bounds from separating lines"


def _cone() -> str:
    problem = example(*EDGE)
    x = np.linalg.solve(problem.A, problem.b).astype(float)
    return (
        f"No. The only solution of $Ax = b$ is $x {equals(x, 3)}$, and it has a negative weight. So we ask "
        "for the next best thing: the point of the cone that is nearest to $b$."
    )


def _nearest() -> str:
    one, other = (n / np.abs(n).min() for n in cone_normals(example(*EDGE).A))
    return (
        f"Behind the cone, between the directions ${shown(one)}$ and ${shown(other)}$, which are at right "
        "angles to its edges. From there every step along a column leads away from $b$, so the best "
        "weights are $x = 0$."
    )


def _balls() -> str:
    v = exhibits.lengths().opening()["v"]
    sizes = ", ".join(f"$‖v‖_[{shown(p)}] = {shown(lp_norm(p)(v))}$" for p in (1, 2, np.inf))
    return (
        "Those on an axis, where only one entry is not 0. Every other vector gets shorter as $p$ grows, "
        f"because its largest entry counts more and more. For $v = {shown(v)}$: {sizes}."
    )


def _sliding() -> str:
    A = example(*EDGE).A
    low, high = (shown(A @ np.asarray(solved(*EDGE, p).x), 3) for p in (1.5, 10))
    return (
        f"The edge does. The point slides, from ${low}$ at $p = 1.5$ to ${high}$ at $p = 10$, but the ball "
        "always touches the same edge. Keep that line in mind: lines will give us our proofs."
    )


def _dual_vector() -> str:
    places = exhibits.dual_vector().opening()
    v, norm = places["v"], lp_norm(places["p"][0])
    return (
        "For $p = 2$: a circle's tangent is at right angles to its radius. Other balls bulge, and pull "
        f"$v′$ aside. At $p = {shown(norm.p)}$, $v = {shown(v)}$ has "
        f"$v′ {equals(norm.dual().gradient(v), 3)}$, which is nearer the diagonal."
    )


def _corners() -> str:
    v = np.ones(2)
    return (
        f"Infinitely many. With $v = {shown(v)}$, every point of the flat side from $(1, 0)$ to $(0, 1)$ "
        f"has the same dot product with $v$, namely {shown(lp_norm(1).dual()(v))}. An algorithm that says "
        "“take $v′$” would not know which to take."
    )


def _separating() -> str:
    best = solved(*APEX)
    y = printed_answer(best, 5)[1].y
    return (
        f"The line with $y {y.text}$. It proves the bound {at_least(y.bound, 4)}, and its ball reaches the "
        "apex, so no larger ball fits. The best lower bound is the least error itself: that is called "
        "duality."
    )


def _gap() -> str:
    x, (y, *_) = printed_answer(solved(*EDGE), 5)
    assert x is not None
    return (
        f"Give them $x {x.text}$ and $y {y.text}$. They check $x ≥ 0$, $A^T y ≤ 0$ and $‖y‖′ ≤ 1$, and find "
        f"that $(b, y) ≥ {at_least(y.bound, 4)}$ and $‖b − Ax‖ ≤ {at_most(x.bound, 4)}$. More digits bring "
        "the two as close as they like. They need not know how you found them."
    )


SCENES = (
    Scene(
        "cone",
        CONE,
        "What Ax can reach",
        2,
        exhibits.mixing,
        idea="$Ax = x_1 A_1 + x_2 A_2$ is a mixture of the columns of $A$. If the weights are amounts of "
        "something, they cannot be negative. Then $Ax$ no longer reaches the whole plane, but only the wedge "
        "between the columns. That wedge is the cone.",
        task="Drag the weights $x$, and watch $Ax$.",
        question="Can weights $x ≥ 0$ reach the point $b$?",
        answer=_cone,
        symbols="A A_j x",
    ),
    Scene(
        "nearest-point",
        CONE,
        "The nearest point of the cone",
        2,
        exhibits.nearest,
        idea=(
            "Problem 1 is to make the error $‖b − Ax‖$ as small as possible, with $x ≥ 0$. To see the "
            "answer, blow up a ball around $b$ until it touches the cone. It touches at the best $Ax$, and "
            "its radius is the error."
        ),
        task="Drag $b$ around the cone, and into it.",
        question="Where must $b$ be for the cone's tip, the apex, to be nearest?",
        answer=_nearest,
        symbols="A A_j x norm euclid",
    ),
    Scene(
        "balls",
        NORMS,
        "Many ways to measure length",
        2,
        exhibits.lengths,
        idea=(
            "Pythagoras uses squares, but any power $p ≥ 1$ gives a length, or norm: "
            "$‖v‖_p = (|v_1|^p + |v_2|^p)^[1/p]$. The vectors of length at most 1 form the unit ball. A "
            "large $p$ cares mostly about the largest entry, and $p = ∞$ about nothing else."
        ),
        task="Move $p$ from 1 to ∞, and drag $v$.",
        question="Which vectors have the same length for every $p$?",
        answer=_balls,
        symbols="norm p",
    ),
    Scene(
        "sliding",
        NORMS,
        "Another norm, another answer",
        2,
        exhibits.sliding,
        idea=(
            "A ball of another shape touches the cone at another point. For $p = 2$ that is least squares, "
            "for which there is a quick, exact method, NNLS. Most other $p$ have no such method. The "
            "thesis gets there by solving the easy case again and again."
        ),
        task="Move $p$, and watch the nearest point.",
        question="As $p$ moves, does anything about the answer stay the same?",
        answer=_sliding,
        symbols="A A_j x norm p nnls",
    ),
    Scene(
        "dual-vector",
        NORMS,
        "The dual norm and the dual vector",
        4,
        exhibits.dual_vector,
        idea=(
            "How large can $(v, w)$ be for $w$ in the unit ball? Push a line at right angles to $v$ "
            "outwards until it only just touches the ball. It touches at $v′$, and the value there is the "
            "dual norm, $‖v‖_q$. So always $(v, w) ≤ ‖v‖_q ‖w‖_p$: Hölder's inequality."
        ),
        task="Drag $w$ to make $(v, w)$ large. Then drag $v$.",
        question="For which $p$ does $v′$ always point the same way as $v$?",
        answer=_dual_vector,
        symbols="inner line norm p q prime w",
    ),
    Scene(
        "corners",
        NORMS,
        "Why not p = 1 or ∞",
        2,
        exhibits.corners,
        idea=(
            "The algorithms take a dual vector at every step, so there must be exactly one, and it must "
            "not jump. That needs a ball with no corners and no flat sides, which is why the thesis keeps "
            "to $1 < p < ∞$."
        ),
        task="Turn $v$ slowly through the diagonal. Then try $p = 1.2$.",
        question="At $p = 1$, how many dual vectors has a $v$ on the diagonal?",
        answer=_corners,
        symbols="inner line norm p q prime",
    ),
    Scene(
        "separating-line",
        BOUNDS,
        "A line proves a lower bound",
        4,
        exhibits.separating,
        idea=(
            "Draw a line with $b$ on one side and the whole cone on the other. To reach the cone you must "
            "cross it, so every error is at least the distance from $b$ to the line. If the line's normal "
            "$y$ has $‖y‖′ = 1$, that distance is $(b, y)$, and Hölder's inequality says the same in one "
            "line: $(b, y) ≤ (b − Ax, y) ≤ ‖b − Ax‖$."
        ),
        task="Drag $y$ to turn the line. Make it cut the cone, too.",
        question="Which line gives the best bound, and how good is that?",
        answer=_separating,
        symbols="A A_j x y inner line norm dual transpose",
    ),
    Scene(
        "gap",
        BOUNDS,
        "Closing the gap",
        3,
        exhibits.closing,
        idea=(
            "Any point of the cone gives an upper bound, its own error. Any separating line gives a lower "
            "bound. The least error, the optimum, is caught between them. When the two meet, both are the "
            "best there is."
        ),
        task="Drag $Ax$ and $y$ until the gap closes.",
        question="How would you convince someone who does not trust your computer?",
        answer=_gap,
        symbols="A A_j x y norm inner line dual transpose",
    ),
)
