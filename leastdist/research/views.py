"""A sweep's charts. A point's target is a place in the sweep's list of runs."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from leastdist.methods.method import THESIS_NAME
from leastdist.proof.naming import in_words
from leastdist.research.cases import AXES, Case, short
from leastdist.research.plots import CountMap, Curve, Plot, PlotPoint
from leastdist.research.runs import MeasuredRun
from leastdist.research.sweeps import Sweep

MOST_CURVES = 6
MOST_POINTS = 400
CUT_OFF = "A run that ended without a proof, at a limit or in a stall,"


def values_of(sweep: Sweep, axis: str) -> list[Any]:
    """A setting's values: numbers in order, then the names of schedules. Methods keep their order."""
    if axis == "method":
        return sweep.methods
    values = {getattr(case, axis) for case in sweep.cases} - {None}
    return sorted(values, key=lambda value: (isinstance(value, str), value))


def describe(run: MeasuredRun) -> str:
    return f"{run.status.replace('_', ' ')} after {run.iterations:,} iteration{'s' * (run.iterations != 1)}"


def gap_curve(label: str, run: MeasuredRun, target: int | None, against_trials: bool = False) -> Curve:
    """A run's gaps. A long run is thinned evenly, and keeps its last point."""
    ks = np.flatnonzero(np.isfinite(run.gaps) & (run.gaps > 0))
    ks = ks[np.linspace(0, len(ks) - 1, min(len(ks), MOST_POINTS)).astype(int)]
    xs, note = run.trials[ks] if against_trials else ks, f"{label}: {describe(run)}"
    points = [
        PlotPoint(x, run.gaps[k], note, target, k == ks[-1] and not run.settled)
        for k, x in zip(ks, xs, strict=True)
    ]
    return Curve(label, points)


class SweepCharts:
    """Each chart varies two settings, and takes the rest from `held`. Of a family it shows the median run.

    `held` has the thesis method's λ and Newton steps even if it holds another method.
    """

    def __init__(self, sweep: Sweep, held: Case) -> None:
        self._sweep, self._held, self._runs = sweep, held, sweep.runs
        self._places: dict[Case, list[int]] = defaultdict(list)
        for place, run in enumerate(self._runs):
            if not run.reason:
                self._places[run.case].append(place)
        self._method = ("method",) * (sweep.methods != [THESIS_NAME])  # named only if it needs saying
        for places in self._places.values():
            places.sort(key=lambda place: (not self._runs[place].settled, self._runs[place].iterations))

    def iterations(self, along: str) -> Plot:
        curves, holding = self._lines(along, "iterations")
        counts = [point.y for curve in curves for point in curve.points]
        return Plot(
            f"Iterations against {AXES[along]}",
            f"{holding} {CUT_OFF} has a ring round it.",
            AXES[along],
            "iterations",
            curves,
            log_x=along == "tol",
            log_y=0 < 30 * min(counts, default=0) < max(counts, default=0),
        )

    def rates(self, along: str) -> Plot:
        curves, holding = self._lines(along, "rate")
        return Plot(
            f"Observed rate against {AXES[along]}",
            f"The factor by which the gap shrinks in an iteration, fitted to each run's second half. "
            f"Lower is faster; near 1 the run crawls. {holding}",
            AXES[along],
            "gap’s factor per iteration",
            curves,
            log_x=along == "tol",
        )

    def convergence(self) -> Plot:
        ps, thinned = self._few("p")
        medians = [(case, self._median(case)) for case in (replace(self._held, p=p) for p in ps)]
        return Plot(
            "Convergence",
            "A straight line is linear convergence, and a gap of 0 is not drawn. "
            f"{self._holding(self._held, *self._method, 'step_fraction', 'tol')}{thinned}",
            "iteration k",
            "relative gap",
            [
                gap_curve(c.setting("p"), self._runs[place], place)
                for c, place in medians
                if place is not None
            ],
            log_y=True,
        )

    def map(self) -> CountMap:
        """A row for each λ of the thesis method, and one for each other method."""
        ps, fractions = values_of(self._sweep, "p"), values_of(self._sweep, "step_fraction")
        thesis = [replace(self._held, method=THESIS_NAME, step_fraction=fraction) for fraction in fractions]
        others = [replace(self._held, method=name) for name in self._sweep.methods if name != THESIS_NAME]
        rows = [", ".join(case.fitted().settings("method", "step_fraction")) for case in thesis + others]
        cells = {
            (column, row): point
            for column, p in enumerate(ps)
            for row, case in enumerate(thesis + others)
            if (point := self._point(replace(case, p=p), p, "iterations"))
        }
        counts = [point.y for point in cells.values()] or [0]
        return CountMap(
            f"Iterations over p and {'the method' if others else 'λ'}",
            f"From {min(counts):,} (lightest) to {max(counts):,} (darkest). "
            f"{self._holding(self._held, 'tol')} {CUT_OFF} is hatched.",
            "p",
            "method" if others else "λ",
            list(map(short, ps)),
            rows if others else list(map(short, fractions)),
            cells,
        )

    def _lines(self, along: str, measure: str) -> tuple[list[Curve], str]:
        across = "p" if along != "p" else "method" if self._method else "step_fraction"
        held = replace(self._held, method=THESIS_NAME) if along == "step_fraction" else self._held
        xs = [x for x in values_of(self._sweep, along) if not isinstance(x, str)]
        values, thinned = self._few(across)
        curves = []
        for line in (replace(held, **{across: value}) for value in values):
            points = [self._point(replace(line, **{along: x}), x, measure) for x in xs]
            curves.append(Curve(line.setting(across), [point for point in points if point]))
        if across == "method" and THESIS_NAME in values:
            held = replace(held, method=THESIS_NAME)
        rest = (name for name in (*self._method, *AXES) if name not in (along, across))
        return curves, self._holding(held, *rest) + thinned

    def _point(self, case: Case, x: float, measure: str) -> PlotPoint | None:
        place = self._median(case := case.fitted())
        if place is None or math.isnan(y := getattr(self._runs[place], measure)):
            return None
        run, others = self._runs[place], [self._runs[other] for other in self._places[case]]
        note = f"{', '.join(case.settings(*self._method, 'p', 'step_fraction'))}: {describe(run)}"
        if len(others) > 1:
            counts = [other.iterations for other in others]
            note += f"\nmedian of {len(others)} problems, which took {min(counts):,} to {max(counts):,}"
            note += f"\n{sum(not other.settled for other in others)} of them ended without a proof"
        return PlotPoint(x, y, note, place, not run.settled)

    def _median(self, case: Case) -> int | None:
        places = self._places.get(case.fitted())
        return places[len(places) // 2] if places else None

    def _few(self, axis: str) -> tuple[list[Any], str]:
        """As many of a setting's values as can be told apart, and a remark if that is not all."""
        values = values_of(self._sweep, axis)
        if len(values) <= MOST_CURVES or axis == "method":
            return values, ""
        chosen = np.linspace(0, len(values) - 1, MOST_CURVES).round().astype(int)
        return [
            values[i] for i in chosen
        ], f" {MOST_CURVES} of the {len(values)} values of {AXES[axis]} are drawn."

    def _holding(self, held: Case, *names: str) -> str:
        return f"{self._which_runs()} {in_words(held.fitted().settings(*names))}."

    def _which_runs(self) -> str:
        count, done = self._sweep.count, [len(places) for places in self._places.values()] or [0]
        if count == 1:
            return "With"
        if self._sweep.complete:
            return f"The median run of {count} problems, with"
        if max(done) <= 1:
            return f"Only the first of {count} problems so far, with"
        reached = " or ".join(map(str, sorted(set(done))))
        return f"The median run of the first {reached} problems ({count} are planned), with"
