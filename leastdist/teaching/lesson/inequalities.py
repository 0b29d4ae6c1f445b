"""The third part of the lesson: Algorithm 3.1, and problems with no solution."""

from leastdist.io.notation import at_most
from leastdist.methods.certified import instance_of
from leastdist.pictures.marks import Phase
from leastdist.player.narration.printed_proof import printed_answer, printed_refutation
from leastdist.teaching.exhibit import equals, shown
from leastdist.teaching.lesson import exhibits
from leastdist.teaching.lesson.exhibits import CLASH, HALF_PLANES, solved
from leastdist.teaching.lesson.scene import ExamplePlayer, Scene, example, example_run

TOPIC = "Algorithm 3.1 and infeasibility"


def _half_planes() -> str:
    problem, (x, (y, *_)) = example(*HALF_PLANES), printed_answer(solved(*HALF_PLANES), 4)
    assert x is not None
    idle = int(y.values.argmin())
    return (
        f"Constraint {idle + 1}: the best weights are $y {y.text}$. At the answer $x {x.text}$ its left side "
        f"is {shown(problem.A[idle] @ x.values, 6)}, and only {shown(problem.b[idle])} is asked. A "
        "constraint with room to spare plays no part in the proof."
    )


def _lift() -> str:
    return (
        "The cone swallows $c$, just when no $x$ is feasible. Then $Eu = c$ for some weights $u ≥ 0$. So one "
        "computation, the distance from $c$ to the cone, either finds the answer or shows that there is none."
    )


def _from_above() -> str:
    run = example_run(*HALF_PLANES)
    sizes = ", ".join(at_most(value, 5) for value in run["value"][:3])
    return (
        f"The upper one. A better plane is now a better $x$, so $‖x_k‖$ falls at every step: {sizes}, and "
        f"in the end {at_most(run.solution.value, 5)}. Every $x_k$ is feasible. The weights $u_k$ give the "
        "lower bound."
    )


def _infeasible() -> str:
    y, combined = printed_refutation(instance_of(solved(*CLASH)), solved(*CLASH).y)
    return (
        f"$y {y.text}$, or any positive multiple. Then $A^T y {combined}$ and "
        f"$(b, y) {equals(y.bound)}$. Such weights exist whenever there is no solution, and "
        "Algorithm 3.1 finds them: they are its $u$."
    )


SCENES = (
    Scene(
        "half-planes",
        TOPIC,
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
        TOPIC,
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
        TOPIC,
        "Algorithm 3.1 at work",
        2,
        ExamplePlayer(*HALF_PLANES, "feasible", Phase.TURN),
        idea="With two unknowns the line becomes a plane, and $x$ holds its two slopes. Algorithm 3.1 runs "
        "Algorithm 1.1 on $E$ and $c$, in the norm $‖·‖_q$, and reads $x_k$ off the plane's normal $w_k$.",
        task="Step with →. Open “Lifted cone”, and drag to turn it.",
        question="Which of the two bounds is sure to improve now?",
        answer=_from_above,
        symbols="x norm k E c lifted q r alpha",
    ),
    Scene(
        "infeasible",
        TOPIC,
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
