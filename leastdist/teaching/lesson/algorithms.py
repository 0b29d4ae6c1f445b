"""The second part of the lesson: Algorithms 1.1 and 2.1."""

from leastdist.io.notation import at_least, at_most
from leastdist.model.problem import Kind
from leastdist.pictures.marks import Phase
from leastdist.player.narration.printed_proof import between, printed_answer
from leastdist.teaching.exhibit import equals, percent, shown
from leastdist.teaching.lesson import crawl, exhibits
from leastdist.teaching.lesson.exhibits import APEX, LINE, solved
from leastdist.teaching.lesson.scene import ExamplePlayer, Scene, example, example_run

FIRST, SECOND = "Algorithm 1.1", "Algorithm 2.1"
CROSSING = (Kind.LEAST_NORM, "Two lines cross")


def _correction() -> str:
    first = example_run(*APEX).history[0]
    return (
        "Then $a_k$ would lie in the cone: the ball touches the cone, the bounds are equal, and we are "
        f"done. Here $r_0 {equals(first.r, 3)}$, and the bounds {at_least(first.lower_bound, 4)} and "
        f"{at_most(first.value, 4)} are still apart."
    )


def _turn() -> str:
    A, first = example(*APEX).A, example_run(*APEX).history[0]
    return (
        f"Because $r_k$ is the normal of a separating line too. Here $A^T y_0 {equals(first.y @ A, 3)}$ "
        f"and $A^T r_0 {equals(first.r @ A, 3)}$. No entry is positive, and adding the two with positive "
        "weights cannot make one so."
    )


def _step_length() -> str:
    first, second = example_run(*APEX).history[:2]
    assert first.alpha is not None
    return (
        f"At the root $α_0 {equals(first.alpha)}$ the margin is used up. Half way, $F$ is near its top, so "
        f"there is room to spare. The bound rises from {at_least(first.lower_bound, 5)} to "
        f"{at_least(second.lower_bound, 5)}. Algorithm 1.2 allows other shares $λ$."
    )


def _squeeze() -> str:
    run = example_run(*APEX)
    return (
        f"The gap tells it. At $k = 0$ the bounds differ by {percent(run['gap'][0])}, and at "
        f"$k = {run.solution.iterations}$ by the share {shown(run.solution.gap, 2)}. The optimum is between "
        "them, so the error of $x_k$ is at least that near to it."
    )


def _least_norm() -> str:
    x, (y, *_) = printed_answer(solved(*LINE), 5)
    assert x is not None
    return (
        "Along the feasible segment itself, since any other line is stopped by one of the segment's ends. "
        f"The ball then touches it at $x {x.text}$, and the bounds meet: {between(y.bound, x.bound, 4)}."
    )


def _same_rule() -> str:
    run = example_run(*CROSSING)
    return (
        f"The proof. $x {equals(run['x'][0], 3)}$ is there from the start, but the algorithm does not know "
        f"that it is the only point. It takes {run.solution.iterations} iterations to raise $β_k$ from "
        f"{at_least(run['lower_bound'][0], 5)} to $‖x‖ {equals(run.solution.value, 5)}$."
    )


SCENES = (
    Scene(
        "correction",
        FIRST,
        "What is still missing",
        3,
        ExamplePlayer(*APEX, "cone", Phase.PROJECT),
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
        ExamplePlayer(*APEX, "cone", Phase.TURN),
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
        ExamplePlayer(*APEX, "line search", Phase.TURN),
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
        ExamplePlayer(*APEX, "bounds", Phase.TEST),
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
        "crawl",
        FIRST,
        "Why it crawls",
        2,
        crawl.crawling,
        idea=(
            "The algorithm moves $y$ over the dual sphere, and takes its direction from least squares, as if "
            "that sphere were round. Near the best $y$ it may bend $κ$ times as sharply one way as another. "
            "A step that is short enough for the sharp way is then slow the flat way. This is the thesis's "
            "own example, a line fitted to six points."
        ),
        task="Move $p$ to 2, then up to 8, then down towards 1.",
        question="Does $κ$ explain every slow run?",
        answer=crawl.answer,
        symbols="y p kappa",
    ),
    Scene(
        "least-norm",
        SECOND,
        "The shortest solution",
        2,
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
        2,
        ExamplePlayer(*CROSSING, "feasible", Phase.PROJECT),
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
)
