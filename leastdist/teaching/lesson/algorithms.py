"""The second part of the lesson: Algorithms 1.1, 2.1 and 3.1."""

import numpy as np

from leastdist.problem import Kind
from leastdist.scenes.model import Phase
from leastdist.teaching.exhibit import percent, shown
from leastdist.teaching.lesson import exhibits
from leastdist.teaching.lesson.exhibits import APEX, CLASH, HALF_PLANES, LINE, solved
from leastdist.teaching.lesson.scene import Replay, Scene, example, example_run

FIRST, SECOND, THIRD = "Algorithm 1.1", "Algorithm 2.1", "Algorithm 3.1 and infeasibility"
CROSSING = (Kind.LEAST_NORM, "Two lines cross")


def _correction() -> str:
    first = example_run(*APEX).history[0]
    return (
        "Then $a_k$ would lie in the cone: the ball touches the cone, the bounds are equal, and we are "
        f"done. Here $r_0 = {shown(first.r, 3)}$, and the bounds {shown(first.lower_bound)} and "
        f"{shown(first.value)} are still apart."
    )


def _turn() -> str:
    A, first = example(*APEX).A, example_run(*APEX).history[0]
    return (
        f"Because $r_k$ is the normal of a separating line too. Here $A^T y_0 = {shown(first.y @ A, 3)}$ "
        f"and $A^T r_0 = {shown(first.r @ A, 3)}$. No entry is positive, and adding the two with positive "
        "weights cannot make one so."
    )


def _step_length() -> str:
    first, second = example_run(*APEX).history[:2]
    assert first.alpha is not None
    return (
        f"At the root $α_0 = {shown(first.alpha)}$ the margin is used up. Half way, $F$ is near its top, so "
        f"there is room to spare. The bound rises from {shown(first.lower_bound, 5)} to "
        f"{shown(second.lower_bound, 5)}. Algorithm 1.2 allows other shares $λ$."
    )


def _squeeze() -> str:
    run = example_run(*APEX)
    return (
        f"The gap tells it. At $k = 0$ the bounds differ by {percent(run['gap'][0])}, and at "
        f"$k = {run.solution.iterations}$ by the share {shown(run.solution.gap, 2)}. The optimum is between "
        "them, so the error of $x_k$ is at least that near to it."
    )


def _least_norm() -> str:
    best = solved(*LINE)
    assert best.x is not None
    return (
        "Along the feasible segment itself, since any other line is stopped by one of the segment's ends. "
        f"The ball then touches it at $x = {shown(best.x, 3)}$, and both bounds are {shown(best.value)}."
    )


def _same_rule() -> str:
    run = example_run(*CROSSING)
    return (
        f"The proof. $x = {shown(run['x'][0], 3)}$ is there from the start, but the algorithm does not know "
        f"that it is the only point. It takes {run.solution.iterations} iterations to raise $β_k$ from "
        f"{shown(run['lower_bound'][0], 5)} to $‖x‖ = {shown(run.solution.value, 5)}$."
    )


def _half_planes() -> str:
    best, problem = solved(*HALF_PLANES), example(*HALF_PLANES)
    assert best.x is not None
    idle = int(best.y.argmin())
    return (
        f"Constraint {idle + 1}: the best weights are $y = {shown(best.y.round(6), 3)}$. At the answer "
        f"$x = {shown(best.x, 3)}$ its left side is {shown(problem.A[idle] @ best.x, 3)}, and only "
        f"{shown(problem.b[idle])} is asked. A constraint with room to spare plays no part in the proof."
    )


def _lift() -> str:
    return (
        "The cone swallows $c$, just when no $x$ is feasible. Then $Eu = c$ for some weights $u ≥ 0$. So one "
        "computation, the distance from $c$ to the cone, either finds the answer or shows that there is none."
    )


def _from_above() -> str:
    run = example_run(*HALF_PLANES)
    sizes = ", ".join(shown(value, 5) for value in run["value"][:3])
    return (
        f"The upper one. A better plane is now a better $x$, so $‖x_k‖$ falls at every step: {sizes}, and "
        f"in the end {shown(run.solution.value, 5)}. Every $x_k$ is feasible. The weights $u_k$ give the "
        "lower bound."
    )


def _infeasible() -> str:
    problem, y = example(*CLASH), solved(*CLASH).y
    y = np.round(y / y.max(), 9)
    return (
        f"$y = {shown(y)}$, or any positive multiple. Then $A^T y = {shown(y @ problem.A)}$ and "
        f"$(b, y) = {shown(problem.b @ y)}$. Such weights exist whenever there is no solution, and "
        "Algorithm 3.1 finds them: they are its $u$."
    )


SCENES = (
    Scene(
        "correction",
        FIRST,
        "What is still missing",
        3,
        Replay(*APEX, "cone", Phase.PROJECT),
        idea=(
            "The algorithm plays the game that you just played. Least squares gives it a first line. The "
            "ball touches that line at $a_k = b − (b, y_k)y′_k$. Least squares again finds $Ax_k$, the "
            "point of the cone nearest to $a_k$. What lies between the two is the correction $r_k$."
        ),
        task="Step back and forward with ← and →.",
        question="What would $r_k = 0$ mean?",
        answer=_correction,
        symbols="A A_j x k y prime inner line a r",
    ),
    Scene(
        "turn",
        FIRST,
        "Turning the line",
        3,
        Replay(*APEX, "cone", Phase.TURN),
        idea=(
            "Add a little of $r_k$ to $y_k$, and scale the sum back to $‖y‖′ = 1$. The line turns about "
            "the apex, away from the place where the ball touched it. That gives the ball room, and the "
            "lower bound rises."
        ),
        task="Press ← and → to see the turn again. Shift and → jumps a whole iteration.",
        question="Why can the new line never cut the cone?",
        answer=_turn,
        symbols="A A_j x k y dual line transpose a r alpha",
    ),
    Scene(
        "step-length",
        FIRST,
        "How far to turn",
        2,
        Replay(*APEX, "line search", Phase.TURN),
        idea=(
            "Turn too far and the bound falls again. The thesis proves that the step $y_k + αr_k$ is safe "
            "wherever $F(α) = 1 + αμ_k − ‖y_k + αr_k‖′$ is positive. It finds the root $α_k$ of $F$, and "
            "goes half way."
        ),
        task="Press “Line search”, then →, to watch the root being found.",
        question="Why stop half way?",
        answer=_step_length,
        symbols="k y r dual F mu alpha lambda",
    ),
    Scene(
        "squeeze",
        FIRST,
        "The bounds close",
        2,
        Replay(*APEX, "bounds", Phase.TEST),
        idea=(
            "Each iteration raises the lower bound $(b, y_k)$, and brings a point $x_k$ whose error is an "
            "upper bound. The algorithm stops when they differ by no more than a tiny share $ε$."
        ),
        task="Press play. Then move $p$ towards 2, and away from it.",
        question="The algorithm never sees the optimum. How does it know that it is near?",
        answer=_squeeze,
        symbols="A x k y inner eps p",
    ),
    Scene(
        "least-norm",
        SECOND,
        "The shortest solution",
        3,
        exhibits.least_norm,
        idea="Now $Ax = b$ has many solutions $x ≥ 0$, the feasible set. Problem 2 asks for the shortest. So "
        "the ball grows around the origin, and a line with the normal $g$ is pushed out as far as the set "
        "allows. No feasible point is nearer than that line.",
        task="Slide $x$ along the segment, and turn $g$.",
        question="Where does the best line lie?",
        answer=_least_norm,
        symbols="A x norm g weights inner dual",
    ),
    Scene(
        "same-rule",
        SECOND,
        "The same rule again",
        3,
        Replay(*CROSSING, "feasible", Phase.PROJECT),
        idea=(
            "Algorithm 2.1 is Algorithm 1.1 with new letters. The ball of radius $β_k$ touches the line at "
            "$a_k$. The correction $u_k$ leads from there to the nearest feasible point. Adding a little "
            "of $u_k$ to $g_k$ turns the line, and $β_k$ rises."
        ),
        task="Step with →, and name each step's twin in Algorithm 1.1.",
        question="Here only one point is feasible. What is there left to compute?",
        answer=_same_rule,
        symbols="x k norm g beta a u gamma",
    ),
    Scene(
        "half-planes",
        THIRD,
        "Inequalities",
        2,
        exhibits.half_planes,
        idea=(
            "Problem 3 asks for the shortest $x$ with $Ax ≥ b$. Each row allows one side of a line. Add "
            "the rows up with weights $y ≥ 0$, and you get a new inequality that every feasible point "
            "meets. Its line gives a lower bound."
        ),
        task="Drag $x$ and $g$, and watch the weights $y$.",
        question="Which constraint gets the weight 0 in the end, and why?",
        answer=_half_planes,
        symbols="A x norm g weights inner dual",
    ),
    Scene(
        "lift",
        THIRD,
        "One dimension up",
        3,
        exhibits.lifting,
        idea=(
            "Take one unknown. Draw each constraint $ax ≥ b$ as an arrow, $a$ across and $b$ up, and $x$ "
            "as the line through 0 with the slope $x$. Then $x$ is feasible when the arrows, and so their "
            "cone, lie beneath its line. The flatter the line, the farther it is from $c$. So the shortest "
            "$x$ is the best separating line, and that is Problem 1 again."
        ),
        task="Drag the arrows up and down.",
        question="What happens to $c$ when the two constraints clash?",
        answer=_lift,
        symbols="A x entry E E_j c lifted",
    ),
    Scene(
        "from-above",
        THIRD,
        "Algorithm 3.1 at work",
        2,
        Replay(*HALF_PLANES, "feasible", Phase.TURN),
        idea="With two unknowns the line becomes a plane, and $x$ holds its two slopes. Algorithm 3.1 runs "
        "Algorithm 1.1 on $E$ and $c$, in the norm $‖·‖_q$, and reads $x_k$ off the plane's normal $w_k$.",
        task="Step with →. Open “Lifted cone”, and drag to turn it.",
        question="Which of the two bounds is sure to improve now?",
        answer=_from_above,
        symbols="x norm k E c lifted q r alpha",
    ),
    Scene(
        "infeasible",
        THIRD,
        "Proving that there is no solution",
        2,
        exhibits.summing,
        idea=(
            "No point meets these three constraints, but “I looked and found none” is not a proof. A point "
            "that met them all would also meet their sum, with any weights $y ≥ 0$. So look for a sum that "
            "nothing can meet."
        ),
        task="Drag the three weights up and down.",
        question="Which weights make both unknowns cancel?",
        answer=_infeasible,
        symbols="A x weights inner lifted",
    ),
)
