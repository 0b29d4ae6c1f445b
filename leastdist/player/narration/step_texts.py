"""What the player says at each numbered step: a formula with slots for the numbers, and a plain sentence.

An iterate is rounded and has "≈"; the answer holds as it is printed.
"""

from leastdist.io.notation import at_least, vector
from leastdist.methods.certified import Status
from leastdist.model.norms import lp_norm
from leastdist.model.problem import Kind
from leastdist.pictures.marks import Phase
from leastdist.pictures.printed_proof import WEIGHT_DIGITS, between, printed_answer
from leastdist.pictures.run import Run
from leastdist.player.narration.narrator import BOUND_DIGITS, StepText

PROVED = "$x$ is feasible, and the dual vector proves that nothing does better than the lower bound."


def gap_formula(gap: float) -> str:
    """Return the gap's formula, with its arithmetic only if the bounds' printed digits bear that out."""
    if gap < 10.0 ** (3 - BOUND_DIGITS):
        return '$"gap" ≈ «gap:3»$'
    return '$"gap" = («value:8» − «lower:8»)/«value:8» ≈ «gap:3»$'


def opening(run: Run) -> list[StepText]:
    kind, beta = run.instance.kind, run.thesis_symbols.beta.replace("_k", "_0")
    if kind is Kind.LEAST_ERROR:
        sentence = (
            "The Euclidean residual of $b$ gives a first dual vector $y_0$. It separates $b$ from the cone, "
            f"so no error can be smaller than ${beta}$, the radius of the ball. {_about_the_cone(run)}"
        )
        return [StepText("0", Phase.START, f"$y_0 ≈ «g:8»$, ${beta} ≈ «beta:8»$", sentence)]
    if kind is Kind.LEAST_NORM:
        sentence = (
            "The shortest feasible point in $l_2$ gives a first dual vector $g_0$. Every feasible $x$ has "
            "$(g_0, x) ≥ β_0$, so none lies inside the ball of radius $β_0$."
        )
        return [StepText("0", Phase.START, "$g_0 ≈ «g:8»$, $β_0 ≈ «beta:8»$", sentence)]
    return [
        StepText(
            "0", Phase.START, "$b ≰ 0$", "The origin breaks a constraint, so the answer is not $x = 0$."
        ),
        StepText(
            "1",
            Phase.START,
            '$E = A^T " above the row " b^T/«unit»$, $c = (0, …, 0, 1)$',
            "Each constraint becomes a column of $E$, with $b$ divided by «unit» so that $x$ is near 1. Now "
            "find the point of their cone that is nearest to $c$ in $l_q$.",
        ),
        StepText(
            "1.0",
            Phase.START,
            '$w_0 ≈ «g:8»$ gives $x_0 = −«unit» · "first entries"/"last entry" ≈ «x»$',
            "The first dual vector $w_0$ separates $c$ from the lifted cone. Any vector that does so gives a "
            "feasible $x$, and so an upper bound: «value:8».",
        ),
    ]


def _about_the_cone(run: Run) -> str:
    if not (constraints := run.instance.constraints):
        return "Here it is rounded so that it still separates."
    free = " A free unknown puts a whole line into the cone." * (not constraints.directions.all())
    apex = " Its apex is $Al$, where $l$ holds the bounds." * bool(constraints.corner.any())
    return f"Here NNLS keeps this problem's own bounds.{free}{apex}"


def projection(kind: Kind, gap: float) -> tuple[StepText, StepText]:
    """Step 1, and step 2 when the run goes on."""
    formula, sentence, upper = {
        Kind.LEAST_ERROR: (
            "$a_«k» ≈ «a»$, $x_«k» ≈ «x»$, $r_«k» ≈ «r»$",
            "$a_k$ is the point of the ball that touches the separator. The cone's nearest point to it, in "
            "the Euclidean sense, is $Ax_k$, and $r_k$ is what still lies between them.",
            "The error of $x_k$ is at most «value:8», an upper bound: the dashed ball reaches the cone.",
        ),
        Kind.LEAST_NORM: (
            "$a_«k» ≈ «a»$, $x_«k+1» ≈ «x»$, $u_«k» ≈ «r»$",
            "$a_k$ is the ball's farthest point in the direction $g_k$. The nearest feasible point, in the "
            "Euclidean sense, is $x_[k+1]$, and $u_k$ is the way there.",
            "$x_[k+1]$ is feasible, so its norm is an upper bound: the dashed ball reaches the set.",
        ),
        Kind.LEAST_DISTANCE: (
            "$u_«k» ≈ «u»$, $r_«k» ≈ «r»$, $(b, u_«k»)/‖A^T u_«k»‖_q ≈ «lower:8»$",
            "Drop from the lifted ball to the cone. The weights $u_k$ add the constraints up to one, whose "
            "distance from 0 is a lower bound.",
            "The optimum lies between the two balls.",
        ),
    }[kind]
    go_on = f"{upper} The gap is above $ε$, so go on."
    return (
        StepText(_line(kind, 1), Phase.PROJECT, formula, sentence),
        StepText(_line(kind, 2), Phase.TEST, f"{gap_formula(gap)} $> «eps»$", go_on),
    )


def ascent(run: Run, halving: bool) -> tuple[list[StepText], list[StepText]]:
    """The rest of an iteration: when the shortcut is taken, and when α is searched for."""
    kind, s = run.instance.kind, run.thesis_symbols
    first = 4 if kind is Kind.LEAST_NORM else 3
    g, u, beta, gamma = s.g, s.u, s.beta.replace("_k", "_«k»"), s.gamma.replace("_k", "_«k»")
    test, mu, alpha, turn, again = (_line(kind, first + offset) for offset in range(5))
    threshold = f"{beta}‖{u}_«k»‖′ + ¼‖{u}_«k»‖_2^2 ≈ «tested threshold»"
    gain = "The lower bound rises from «beta:8» to «next beta:8», and the ball grows."
    if kind is Kind.LEAST_DISTANCE:
        gain = "The lifted ball grows, and $‖x‖$ falls from «value:8» to «next value:8»."
    own_bound = "Every feasible $x$ has $(u_k, x) ≥ γ_k$, so $u_k$ gives a lower bound of its own."
    before = (
        [StepText("3", Phase.GAMMA, "$γ_«k» = (u_«k», x_«k+1») = «gamma»$", own_bound)] if first == 4 else []
    )
    repeat = StepText(again, Phase.NEXT, "$k = «k+1»$", "Begin again from the better dual vector.")
    shortcut = StepText(
        test,
        Phase.TURN,
        f"${gamma} ≈ «tested gamma» ≥ {threshold}$, ${g}_«k+1» ≈ «next g:8»$",
        f"The shortcut: ${u}_k$ alone is a clearly better dual vector, so it replaces ${g}_k$. {gain}",
    )
    share = "half" if halving else "the fraction $λ_k$ of the"
    search = [
        StepText(
            test,
            Phase.SHORTCUT,
            f"${gamma} ≈ «tested gamma» < {threshold}$",
            f"Would ${u}_k$ alone be a clearly better dual vector than ${g}_k$? No, so mix the two.",
        ),
        StepText(
            mu,
            Phase.MU,
            "$μ_«k» = («gamma» − ½ · «squared»)/«beta» = «mu»$",
            f"$μ_k$ defines $F(α) = 1 + αμ_k − ‖{g}_k + α{u}_k‖′$. Wherever $F$ is positive, adding "
            f"$α{u}_k$ to ${g}_k$ is sure to raise the bound.",
        ),
        StepText(
            alpha,
            Phase.ALPHA,
            "$F(α_«k») = 0$ at $α_«k» = «alpha:6»$",
            "$F$ is positive between 0 and its root $α_k$. The line search found it in «trials» trials.",
        ),
        StepText(
            turn,
            Phase.TURN,
            f"${g}_«k» + «lambda» · «alpha» · {u}_«k»$, scaled to length 1, is ${g}_«k+1» ≈ «next g:8»$",
            f"Go {share} way to the root: the dual vector turns. {gain}",
        ),
    ]
    return [*before, shortcut, repeat], [*before, *search, repeat]


def ending(run: Run) -> list[StepText]:
    """From step 2 of the last pass."""
    kind, solution = run.instance.kind, run.solution
    answer, weights = answer_and_weights(run)
    gap = gap_formula(run.history[-1].gap)
    if solution.status is not Status.OPTIMAL:
        return [
            StepText(_line(kind, 2), Phase.END, f"{gap}; the best is {answer}", as_words(solution.message))
        ]
    closed = "The two balls all but coincide: the gap is within $ε$, so stop."
    if len(run.history) == 1:
        why = "That is usual on a flat side, whose normal is the same in every norm. Corners take longer."
        if kind is Kind.LEAST_DISTANCE:
            why = "Here the nearest point is the same as in the Euclidean norm, as it often is at a corner."
        if run.instance.norm == lp_norm(2):
            why = "In the Euclidean norm, step 0 has already solved the problem."
        closed = f"The first dual vector was already right. {why}"
    stop = StepText(_line(kind, 2), Phase.TEST, f"{gap} $≤ «eps»$", closed)
    if kind is Kind.LEAST_ERROR:
        return [stop, StepText("8", Phase.END, answer, PROVED)]
    if kind is Kind.LEAST_NORM:
        return [stop, StepText("2", Phase.END, answer, PROVED)]
    return [
        stop,
        StepText(
            "2",
            Phase.END,
            "$r = «residual»$",
            "The inner run is over. This is what separates $c$ from the cone.",
        ),
        StepText(
            "3",
            Phase.END,
            "$‖r‖_q = «residual length» ≠ 0$",
            "$c$ lies outside the cone, so the constraints can all be met.",
        ),
        StepText(
            "4",
            Phase.END,
            "$r′ = w_«k» ≈ «g:8»$, $x = −«unit» · (r′_1, …, r′_n)/r′_[n+1] ≈ «x:6»$",
            "At the optimum $r′$ is the inner dual vector $w_k$, which gives a feasible $x$ even before the "
            "gap closes. Multiplying by «unit» restores the units of $b$.",
        ),
        StepText(
            "5",
            Phase.END,
            weights,
            "As the gap closes, only the constraints that bind keep a weight in $y$.",
        ),
        StepText("6", Phase.END, answer, PROVED),
    ]


def without_iterations(run: Run) -> list[StepText]:
    """A run that ends at its start, or one whose method does not apply."""
    solution = run.solution
    if run.infeasible:
        text = refutation(run)
        if run.instance.constraints:
            return [text._replace(line="0" * bool(solution.history))]
        if run.instance.rows.equations[0]:
            return [text._replace(line="0")]
        return [text._replace(line="3", sentence=f"$c$ lies in the lifted cone, so $r = 0$. {text.sentence}")]
    answer = answer_and_weights(run)[0]
    if solution.history:
        return [StepText("0", Phase.END, answer, as_words(solution.message))]
    why = "The thesis needs a ball with no corners and no flat sides, so $1 < p < ∞$."
    if run.refused and (run.instance.constraints or not run.refused.is_thesis):
        why = as_words(run.refused.refusal(run.instance) or "")
    outside = f"{why} Here there are no steps to show, and the answer is the fast solver's."
    return [StepText("", Phase.END, answer, outside if run.optimum else f"{outside} {solution.message}")]


def refutation(run: Run) -> StepText:
    if run.instance.constraints:
        solution = run.solution
        parts = {"y": solution.y, "z": solution.z, "w": solution.w, "ξ": solution.xi}
        used = {name: v for name, v in parts.items() if v is not None and v.any()}
        shown = (f"${name} ≈ {vector(v, WEIGHT_DIGITS, 6)}$" for name, v in used.items())
        return StepText("", Phase.END, ", ".join(shown), as_words(solution.message))
    y, _, combined = run.refutation
    formula = f"$y {y.text}$ adds them up to $0 ≥ {at_least(y.bound, 5)}$"
    if run.instance.rows.equations[0]:
        formula = f"$y {y.text}$, $A^T y {combined} ≤ 0$, $(b, y) ≥ {at_least(y.bound, 5)} > 0$"
    return StepText("", Phase.END, formula, run.solution.message)


def as_words(message: str) -> str:
    """A message may hold the name of a user's method, which must not be read as markup."""
    return message.translate(str.maketrans("$«»", "＄‹›"))


def answer_and_weights(run: Run) -> tuple[str, str]:
    """x with both bounds, and y with its own."""
    point, (y, *_) = printed_answer(run.solution, BOUND_DIGITS)
    weights = f"$y {y.text}$, $(b, y) ≥ {at_least(y.bound, BOUND_DIGITS)}$"
    if point is None:
        return f'${at_least(y.bound, BOUND_DIGITS)} ≤ "optimum"$', weights
    return f"${run.symbols.x} {point.text}$, {between(y.bound, point.bound, BOUND_DIGITS)}", weights


def _line(kind: Kind, number: int) -> str:
    return f"1.{number}" if kind is Kind.LEAST_DISTANCE else str(number)
