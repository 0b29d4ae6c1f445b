"""The misprints, each followed to the letter to show what goes wrong. None is an option of the solver."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from leastdist.methods.certified import CertifiedSolution, instance_of
from leastdist.methods.history import TRIAL_COLUMNS, TrialKind
from leastdist.methods.solve import solve_problem
from leastdist.methods.thesis.ascent import AscentRule
from leastdist.methods.thesis.least_distance import lifted
from leastdist.model.instance import Instance
from leastdist.model.problem import Kind, Problem
from leastdist.numerics.nnls import Cone
from leastdist.numerics.projection import FeasibleSet
from leastdist.proof.certificate import relative_gap
from leastdist.research import printed
from leastdist.research.audit.claim import Claim, misprint_if, share_that_holds, yes_or_no
from leastdist.research.plots import Curve, PlayableRun, Plot, PlotPoint
from leastdist.research.tables import example, example_optimum, example_run

TWO_EQUATIONS = Problem(np.array([[2, -1, 3], [1, 1, -1]]), np.array([8, 2]), 1.5, Kind.LEAST_NORM)
CONTRADICTION = Problem(np.array([[1, 0], [0, 1], [-1, -1]]), np.array([1, 1, -1]), 3, Kind.LEAST_DISTANCE)
FOUR_CONSTRAINTS = Problem(
    np.array([[1, 2], [0, 1], [1, 0], [1, 1]]), np.array([4, 1, 0, 2]), 3, Kind.LEAST_DISTANCE
)
P = 3.0
MOST_STEPS = 50


def bounds_as_printed(instance: Instance) -> Iterator[float]:
    """β_k of Algorithm 2.1 with γ_k = (u_k, x_k) in step 3."""
    dual, feasible, ascend = instance.norm.dual(), FeasibleSet(instance.A, instance.b), AscentRule()
    x = feasible.project(np.zeros(instance.A.shape[1])).x
    g = x / dual(x)
    beta = float(g @ x)
    for k in range(MOST_STEPS):
        yield beta
        a = beta * dual.gradient(g)
        x_next = feasible.project(a).x
        u = x_next - a
        ascent = ascend(k, dual, g, beta, u, gamma=float(u @ x))
        if ascent is None:
            return
        g, beta, x = ascent.mix(g, u), ascent.keep * beta + ascent.add * ascent.gamma, x_next


def gamma_of_step_3() -> Claim:
    run = _thesis_run(TWO_EQUATIONS)
    optimum = solve_problem(TWO_EQUATIONS, Kind.LEAST_NORM).value
    wrong = []
    for beta in bounds_as_printed(instance_of(run)):
        wrong.append(beta)
        if beta > optimum:
            break
    right = [record.lower_bound for record in run.history]
    passed = wrong[-1] > optimum * (1 + printed.TOL)
    as_printed = pd.Series([f"{beta:.7f}" + (" (above the optimum)" * (beta > optimum)) for beta in wrong])
    corrected = pd.Series([f"{beta:.7f}" for beta in right])
    evidence = pd.DataFrame({"β as printed": as_printed, "β corrected": corrected}).fillna("")
    return Claim(
        "step-3",
        "Algorithm 2.1, step 3: γₖ needs the new x",
        "Printed: γₖ = (uₖ, xₖ). Right: γₖ = (uₖ, xₖ₊₁), which is what the thesis's own proofs use.",
        "Run both on A = [2 −1 3; 1 1 −1], b = (8, 2), p = 1.5, until a lower bound passes the optimum.",
        misprint_if(passed and max(right) <= optimum),
        f"As printed, the “lower bound” is {wrong[-1]:.7f} at k = {len(wrong) - 1}, "
        f"{'above' if passed else 'still below'} the optimum {optimum:.7f}. "
        f"Corrected, it rises to {right[-1]:.7f} in {run.iterations} iterations.",
        evidence.rename(index=str).rename_axis("k").reset_index(),
        [PlayableRun("the corrected run", TWO_EQUATIONS, Kind.LEAST_NORM)],
        Plot(
            "A lower bound above the optimum",
            "βₖ against k, with step 3 as printed and as corrected, and the optimum as a level line.",
            "iteration k",
            "lower bound βₖ",
            [
                Curve("corrected", [PlotPoint(k, beta, "corrected", 0) for k, beta in enumerate(right)]),
                Curve("as printed", [PlotPoint(k, beta, "as printed") for k, beta in enumerate(wrong)]),
                Curve("optimum", [PlotPoint(0, optimum), PlotPoint(len(right) - 1, optimum)], True),
            ],
        ),
    )


def gaps_without_step_1(run: CertifiedSolution) -> Iterator[float]:
    """The gaps of Algorithm 1.2 when step 7 returns to step 2, so that x_0 and r_0 are never renewed."""
    instance, first, ascend = instance_of(run), run.history[0], AscentRule()
    b, y, r = instance.b, first.y, first.r
    for k in range(MOST_STEPS):
        yield relative_gap(instance, first.value, float(b @ y))
        ascent = ascend(k, instance.norm.dual(), y, float(b @ y), r, gamma=float(b @ r))
        if ascent is None:
            return
        y = ascent.mix(y, r)


def return_of_step_7() -> Claim:
    run = example_run(P)
    stuck = list(gaps_without_step_1(run))
    return Claim(
        "step-7",
        "Algorithm 1.2, step 7: return to step 1",
        "Printed: return to step 2. Right: return to step 1, as in Algorithm 1.1.",
        f"Run both on the example with p = {P:g}. Skipping step 1 means that x and r are never renewed.",
        misprint_if(min(stuck) > printed.TOL and run.certificate.optimal),
        f"As printed, the gap gets no lower than {min(stuck):.2g}. "
        f"Corrected, it reaches {run.gap:.1e} in {len(run.history)} passes.",
        pd.DataFrame(
            {
                "step 7": ["as printed", "corrected"],
                "passes": [str(len(stuck)), str(len(run.history))],
                "last gap": [f"{stuck[-1]:.1e}", f"{run.gap:.1e}"],
            }
        ),
        [PlayableRun("the corrected run", example(P))],
    )


def range_of_lambda() -> Claim:
    runs = {fraction: example_run(P, fraction) for fraction in (0.05, 0.1, 0.25, 0.5, 0.75, 0.95, 0.99)}
    optimum = example_optimum(P).value
    reached = [run.certificate.optimal and run.lower_bound <= optimum for run in runs.values()]
    evidence = [
        {"λ": f"{fraction:g}", "passes": str(len(run.history)), "proved optimal": yes_or_no(proved)}
        for (fraction, run), proved in zip(runs.items(), reached, strict=True)
    ]
    return Claim(
        "range",
        "Algorithm 1.2, step 6: any λ between 0 and 1",
        "Printed: λ lies in an open interval up to 1, whose lower end is illegible in the OCR text. "
        "Table 4.2 goes down to 0.1, so it is read here as 0 < λ < 1.",
        f"Run the example with p = {P:g} for λ from {min(runs):g} to {max(runs):g}.",
        share_that_holds(reached),
        f"{sum(reached)} of the {len(runs)} runs end with a proved optimum.",
        pd.DataFrame(evidence),
        [PlayableRun(f"λ = {fraction:g}", example(P, fraction)) for fraction in runs],
    )


def shape_of_E() -> Claim:
    run = _thesis_run(FOUR_CONSTRAINTS)
    m, n = FOUR_CONSTRAINTS.A.shape
    inner = lifted(instance_of(run), 1.0)
    rows, columns = inner.A.shape
    return Claim(
        "shape",
        "Algorithm 3.1: the shape of E",
        "Printed: E is (m + 1) × n. Right: (n + 1) × m, since it is Aᵀ above the row bᵀ.",
        f"Build E and c for m = {m} constraints on n = {n} unknowns, and run the algorithm.",
        misprint_if(len(inner.b) != m + 1 and rows == len(inner.b) and run.certificate.optimal),
        f"c has {len(inner.b)} entries, so c − Eu needs that many rows in E, not {m + 1}. "
        f"With E of shape {rows} × {columns} the run ends as {run.status}.",
        pd.DataFrame(
            {
                "E": ["as printed", "as built"],
                "shape": [f"{m + 1} × {n}", f"{rows} × {columns}"],
                "fits c": [yes_or_no(count == len(inner.b)) for count in (m + 1, rows)],
            }
        ),
        [PlayableRun("the corrected run", FOUR_CONSTRAINTS, Kind.LEAST_DISTANCE)],
    )


def jump_of_step_3() -> Claim:
    run = _thesis_run(CONTRADICTION)
    inner = lifted(instance_of(run), 1.0)
    residual = float(np.linalg.norm(Cone(inner.A).nnls(inner.b).r))
    findings = run.certificate.findings
    return Claim(
        "jump",
        "Algorithm 3.1, step 3: go to step 6",
        "Printed: if r = 0, go to step 5, which accepts x as the solution. Right: go to step 6, the end.",
        "Run it on x₁ ≥ 1, x₂ ≥ 1, −x₁ − x₂ ≥ −1.",
        misprint_if(residual == 0 and run.certificate.infeasible),
        f"Here ‖r‖ = {residual:g}, and the run ends as {run.status}. Step 5 would accept an x that step 4 "
        "never computed. Theorem 3.7 states the case correctly.",
        pd.DataFrame(
            [
                {"condition on y": f.condition, "holds": yes_or_no(f.holds), "detail": f.detail}
                for f in findings
            ]
        ),
        [PlayableRun("the corrected run", CONTRADICTION, Kind.LEAST_DISTANCE)],
    )


def both_ends_move() -> Claim:
    evidence, ascents = [], [record.ascent for record in example_run(P).history]
    searches = {k: ascent for k, ascent in enumerate(ascents) if ascent and ascent.trials is not None}
    for k, ascent in searches.items():
        # The last trial was accepted, so it moved no end.
        rejected = pd.DataFrame(ascent.trials, columns=TRIAL_COLUMNS)[:-1]
        past_root = rejected[(rejected.kind != TrialKind.DOUBLING) & (rejected.F < -printed.TOL)]
        for trial in past_root.head(1).itertuples():
            evidence.append(
                {
                    "k": str(k),
                    "F at the trial": f"{trial.F:.1e}",
                    "bracket as printed": f"{trial.alpha:.5f} to {trial.alpha:.5f}",
                    "bracket corrected": f"{trial.lo:.5f} to {trial.alpha:.5f}",
                    "the root αₖ": f"{ascent.alpha:.5f}",
                }
            )
    return Claim(
        "bracket",
        "Subalgorithm 4.1, steps 9–10 and 13–14: one end moves",
        "Printed: a trial with F < −ε becomes the bracket's upper end, and then its lower end too. "
        "Right: one or the other, as the text before the listing says.",
        f"In each line search of the run with p = {P:g}, apply both to the first trial with F < −ε.",
        misprint_if(bool(evidence)),
        f"In {len(evidence)} of the {len(searches)} line searches the printed steps shrink the bracket "
        "to a point that is not the root. Step 3 would then divide by h = 0.",
        pd.DataFrame(evidence),
        [PlayableRun("the corrected run", example(P))],
    )


def _thesis_run(problem: Problem) -> CertifiedSolution:
    assert problem.kind is not None
    return solve_problem(problem, problem.kind, method="thesis")
