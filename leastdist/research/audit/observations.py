"""What Chapter 4 reports of its runs, tested on its own example."""

import numpy as np
import pandas as pd

from leastdist.numerics.arrays import Array
from leastdist.research.audit.claim import Claim, Outcome, share_that_holds, yes_or_no
from leastdist.research.plots import Curve, PlayableRun, Plot, PlotPoint
from leastdist.research.tables import (
    COUNT_TITLE,
    RowCheck,
    check_both_tables,
    check_table,
    example,
    example_run,
    rows_in_words,
)

DISTANCES_FROM_2 = (0.1, 0.2, 0.3, 0.5, 0.7, 0.9)
FRACTIONS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
NEAR_HALF = (0.4, 0.6)
TAIL = 10
CLEAR_SEPARATION = 5


def bound_rises() -> Claim:
    checks = check_both_tables()
    rises = [np.diff([record.lower_bound for record in check.run.history]) for check in checks]
    steps = np.concatenate(rises)
    evidence = [
        {
            "table": check.row.table,
            "row": check.row.label,
            "steps": str(len(rise)),
            "steps that raise the bound": str((rise > 0).sum()),
            "least rise": f"{rise.min():.1e}" if len(rise) else "",
        }
        for check, rise in zip(checks, rises, strict=True)
    ]
    # The solver gives up rather than record a bound that has not risen, so a stall is a failure too.
    closed = [check.run.certificate.optimal for check in checks]
    return Claim(
        "bound",
        "The lower bound rises",
        "The sequence (b, yₖ) increases, as Theorem 1.9 proves.",
        "Compare each bound with the one before, in every run of both tables. A step that failed to raise "
        "the bound would end its run with the gap still open.",
        share_that_holds(done and all(rise > 0) for done, rise in zip(closed, rises, strict=True)),
        f"It rises strictly in {(steps > 0).sum()} of {len(steps)} steps, and {sum(closed)} of the "
        f"{len(checks)} runs go on until the gap is closed.",
        pd.DataFrame(evidence),
        [check.replay for check in checks],
    )


def gap_falls() -> Claim:
    checks = check_both_tables()
    widenings = {check: int((np.diff(_gaps(check)) >= 0).sum()) for check in checks}
    rough = [check for check in checks if widenings[check]]
    finding = f"It falls at every step in {len(checks) - len(rough)} of the {len(checks)} runs."
    if rough:
        finding += (
            f" For {rows_in_words(rough)} it sometimes widens, because ‖b − Axₖ‖ goes up. "
            "No theorem forbids that, and convergence does not depend on it."
        )
    evidence = [
        {
            "table": check.row.table,
            "row": check.row.label,
            "steps": str(check.passes - 1),
            "steps that widen the gap": str(widenings[check]),
        }
        for check in checks
    ]
    shown = [(index, c) for index, c in enumerate(check_table("4.1")) if c.row.p in (3, 3.5, 5)]
    return Claim(
        "gap",
        "The gap falls at each step",
        "The duality gap decreases monotonically.",
        "Compare each relative gap with the one before, in every run of both tables.",
        share_that_holds(count == 0 for count in widenings.values()),
        finding,
        pd.DataFrame(evidence),
        [check.replay for check in checks],
        Plot(
            "The gap, step by step",
            "The relative gap against k, on a log scale. Each tooth is a step that widens it.",
            "iteration k",
            "relative gap",
            [_against_k(check.row.label, _gaps(check), index) for index, check in shown],
            log_y=True,
        ),
    )


def small_p_is_slower() -> Claim:
    pairs = [(round(2 - distance, 6), round(2 + distance, 6)) for distance in DISTANCES_FROM_2]
    ps = sorted(p for pair in pairs for p in pair)
    count = {p: len(example_run(p).history) for p in ps}
    ratios = [count[below] / count[above] for below, above in pairs]
    cited = min(check_table("4.1"), key=lambda check: check.row.p)
    evidence = [
        {
            "p below 2": f"{below:g}",
            "passes below": str(count[below]),
            "p above 2": f"{above:g}",
            "passes above": str(count[above]),
            "ratio": f"{ratio:.2f}",
        }
        for (below, above), ratio in zip(pairs, ratios, strict=True)
    ]
    sides = [
        [PlotPoint(abs(p - 2), count[p], f"p = {p:g}", ps.index(p)) for p in side]
        for side in zip(*pairs, strict=True)
    ]
    return Claim(
        "small-p",
        "p < 2 is slower",
        "The method does much better for p ≥ 2 than for 1 < p < 2; p = 1.8 needs far more iterations.",
        "Run the example at equal distances below and above 2, and compare the counts.",
        share_that_holds(ratio > 1 for ratio in ratios),
        f"The smaller p is slower in {sum(ratio > 1 for ratio in ratios)} of the {len(pairs)} pairs, "
        f"by a factor of at most {max(ratios):.1f}. For {cited.row.label} the run takes {cited.passes} "
        f"passes, where the print has {cited.row.iterations}. That row is the thesis's evidence, "
        f"and its ρ is {'optimal' if cited.rho_is_optimal else 'not optimal'}.",
        pd.DataFrame(evidence),
        [PlayableRun(f"p = {p:g}", example(p)) for p in ps],
        Plot(
            "Either side of p = 2",
            "The passes needed below and above p = 2, against the distance from 2.",
            "distance of p from 2",
            COUNT_TITLE,
            [Curve("p < 2", sides[0]), Curve("p > 2", sides[1])],
        ),
    )


def half_is_best() -> Claim:
    tried = check_table("4.2")
    p = tried[0].row.p
    count = {fraction: len(example_run(p, fraction).history) for fraction in FRACTIONS}
    best = min(count, key=count.__getitem__)
    best_tried = min(tried, key=lambda check: (check.passes, abs(check.row.step_fraction - 0.5)))
    winners = (best_tried.row.step_fraction, best)
    computed = [PlotPoint(f, count[f], f"λ = {f:g}", index) for index, f in enumerate(FRACTIONS)]
    in_print = [
        PlotPoint(check.row.step_fraction, check.row.iterations, check.row.label, index)
        for index, check in enumerate(tried, len(FRACTIONS))
    ]
    return Claim(
        "lambda",
        "λ near ½ is best",
        f"For p = {p:g} the algorithm converges faster for λ near ½, and more slowly far from it.",
        "Run the values of λ in Table 4.2, and then the whole interval from 0 to 1. "
        f"Call {NEAR_HALF[0]:g} to {NEAR_HALF[1]:g} near ½.",
        share_that_holds(NEAR_HALF[0] <= winner <= NEAR_HALF[1] for winner in winners),
        f"Run here, none of the values in Table 4.2 beats λ = {winners[0]:.3g}, with {best_tried.passes} "
        f"passes; λ = {FRACTIONS[0]:g} takes {count[FRACTIONS[0]]}. But the table ends at "
        f"λ = {max(check.row.step_fraction for check in tried):.3g}. Over the whole interval the best is "
        f"λ = {best:g}, with {count[best]} passes. That is one example; others can favour a smaller λ.",
        pd.DataFrame({"λ": [f"{f:g}" for f in count], "passes": [str(n) for n in count.values()]}),
        [*(PlayableRun(f"λ = {f:g}", example(p, f)) for f in FRACTIONS), *(check.replay for check in tried)],
        Plot(
            "Beyond the end of Table 4.2",
            f"The passes needed for p = {p:g} against λ, as printed and over the whole interval.",
            "step fraction λ",
            COUNT_TITLE,
            [Curve("computed", computed), Curve("printed", sorted(in_print), True)],
        ),
    )


def alpha_has_two_limits() -> Claim:
    checks = [check for check in check_table("4.1") if len(_alphas(check)) >= TAIL]
    split = [check for check in checks if alternates(_alphas(check))]
    evidence = [
        {
            "row": check.row.label,
            "lower five": _band(_strands(_alphas(check))[0]),
            "upper five": _band(_strands(_alphas(check))[1]),
            "two clusters": yes_or_no(check in split),
        }
        for check in checks
    ]
    finding = "No run ends with αₖ in two clusters."
    if split:
        low, high = _strands(_alphas(split[0]))
        finding = (
            f"For {split[0].row.label}, αₖ ends by alternating between about {low.mean():.2f} and "
            f"{high.mean():.2f}. A finite run cannot prove a limit, but this is what the thesis describes."
        )
    shown = [(i, check) for i, check in enumerate(checks) if check in split[:1] or check.row.p == 3]
    return Claim(
        "alpha",
        "αₖ may have two limit points",
        "In some cases the sequence αₖ converges to two different limits.",
        f"Split the last {TAIL} values of αₖ in each run of Table 4.1 by even and odd k. Count them as two "
        f"clusters if these lie more than {CLEAR_SEPARATION} times as far apart as either is wide.",
        Outcome.HOLDS if split else Outcome.UNCONFIRMED,
        finding,
        pd.DataFrame(evidence),
        [check.replay for check in checks],
        Plot(
            "The root αₖ, step by step",
            "αₖ against k. A zigzag of steady height means two limit points.",
            "iteration k",
            "αₖ",
            [_against_k(check.row.label, _alphas(check), index) for index, check in shown],
        ),
    )


def alternates(sequence: Array) -> bool:
    low, high = _strands(sequence)
    return bool(high.min() - low.max() > CLEAR_SEPARATION * max(np.ptp(low), np.ptp(high)))


def _strands(sequence: Array) -> list[Array]:
    """Every other one of the last terms, and the rest; the lower strand first."""
    return sorted([sequence[-TAIL::2], sequence[1 - TAIL :: 2]], key=lambda strand: strand.mean())


def _band(strand: Array) -> str:
    return f"{strand.min():.4f} to {strand.max():.4f}"


def _gaps(check: RowCheck) -> Array:
    return np.array([record.gap for record in check.run.history])


def _alphas(check: RowCheck) -> Array:
    return np.array([record.alpha for record in check.run.history if record.alpha is not None])


def _against_k(label: str, values: Array, target: int) -> Curve:
    return Curve(label, [PlotPoint(k, value, label, target) for k, value in enumerate(values)])
