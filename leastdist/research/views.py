"""A sweep's charts. A point's target is a place in the sweep's list of runs."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from leastdist.research.cases import AXES, Case, short
from leastdist.research.plots import CountMap, Curve, Plot, PlotPoint
from leastdist.research.runs import MeasuredRun
from leastdist.research.sweeps import Sweep

MOST_CURVES = 6
MOST_POINTS = 400
CUT_OFF = "A run that ended without a proof, at a limit or in a stall,"


def values_of(sweep: Sweep, axis: str) -> list[Any]:
    """The values that a setting takes: numbers in order, then the names of schedules."""
    values = {getattr(case, axis) for case in sweep.cases}
    return sorted(values, key=lambda value: (isinstance(value, str), value))


def describe(run: MeasuredRun) -> str:
    return f"{run.status.replace('_', ' ')} after {run.iterations:,} iterations"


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
    """Each chart varies two settings, and takes the rest from `held`. Of a family it shows the median run."""

    def __init__(self, sweep: Sweep, held: Case) -> None:
        self._sweep, self._held, self._runs = sweep, held, sweep.runs
        self._places: dict[Case, list[int]] = defaultdict(list)
        for place, run in enumerate(self._runs):
            self._places[run.case].append(place)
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
            f"{self._holding('step_fraction', 'tol')}{thinned}",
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
        ps, fractions = values_of(self._sweep, "p"), values_of(self._sweep, "step_fraction")
        cells = {
            (column, row): point
            for column, p in enumerate(ps)
            for row, fraction in enumerate(fractions)
            if (point := self._point(replace(self._held, p=p, step_fraction=fraction), p, "iterations"))
        }
        counts = [point.y for point in cells.values()] or [0]
        return CountMap(
            "Iterations over p and λ",
            f"From {min(counts):,} (lightest) to {max(counts):,} (darkest). {self._holding('tol')} "
            f"{CUT_OFF} is hatched.",
            "p",
            "λ",
            list(map(short, ps)),
            list(map(short, fractions)),
            cells,
        )

    def _lines(self, along: str, measure: str) -> tuple[list[Curve], str]:
        across = "step_fraction" if along == "p" else "p"
        xs = [x for x in values_of(self._sweep, along) if not isinstance(x, str)]
        values, thinned = self._few(across)
        curves = []
        for line in (replace(self._held, **{across: value}) for value in values):
            points = [self._point(replace(line, **{along: x}), x, measure) for x in xs]
            curves.append(Curve(line.setting(across), [point for point in points if point]))
        return curves, self._holding(*(axis for axis in AXES if axis not in (along, across))) + thinned

    def _point(self, case: Case, x: float, measure: str) -> PlotPoint | None:
        place = self._median(case)
        if place is None or math.isnan(y := getattr(self._runs[place], measure)):
            return None
        run, others = self._runs[place], [self._runs[other] for other in self._places[case]]
        note = f"{case.setting('p')}, {case.setting('step_fraction')}: {describe(run)}"
        if len(others) > 1:
            counts = [other.iterations for other in others]
            note += f"\nmedian of {len(others)} problems, which took {min(counts):,} to {max(counts):,}"
            note += f"\n{sum(not other.settled for other in others)} of them ended without a proof"
        return PlotPoint(x, y, note, place, not run.settled)

    def _median(self, case: Case) -> int | None:
        places = self._places.get(case)
        return places[len(places) // 2] if places else None

    def _few(self, axis: str) -> tuple[list[Any], str]:
        """As many of a setting's values as can be told apart, and a remark if that is not all."""
        values = values_of(self._sweep, axis)
        if len(values) <= MOST_CURVES:
            return values, ""
        chosen = np.linspace(0, len(values) - 1, MOST_CURVES).round().astype(int)
        return [
            values[i] for i in chosen
        ], f" {MOST_CURVES} of the {len(values)} values of {AXES[axis]} are drawn."

    def _holding(self, *axes: str) -> str:
        return f"{self._which_runs()} {' and '.join(self._held.setting(axis) for axis in axes)}."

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
