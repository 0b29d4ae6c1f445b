"""Variants of the method on one problem and one plot."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from leastdist.model.problem import Kind, Problem
from leastdist.model.schedules import SCHEDULES
from leastdist.research.cases import Case
from leastdist.research.plots import Plot
from leastdist.research.runs import MeasuredRun
from leastdist.research.sweeps import Sweep
from leastdist.research.views import gap_curve

SECONDS_A_RUN = 3.0


@dataclass(frozen=True)
class Comparison:
    """`variants` maps a curve's label to what it changes in the thesis's own settings."""

    description: str
    variants: dict[str, dict[str, Any]]
    against_trials: bool = False

    def cases(self, base: Case) -> dict[Case, str]:
        return {replace(base, **changes): label for label, changes in self.variants.items()}

    def sweep(self, problem: Problem, kind: Kind, base: Case, max_iter: int) -> Sweep:
        return Sweep(problem, kind, tuple(self.cases(base)), max_iter, SECONDS_A_RUN, trace_fast_method=True)

    def plot(self, sweep: Sweep, base: Case) -> Plot:
        labels = self.cases(base)
        return Plot(
            f"The gap, with {base.setting('p')}",
            self.description,
            "trials of the line search, in all" if self.against_trials else "iteration k",
            "relative gap",
            [
                gap_curve(labels[run.case], run, place, self.against_trials)
                for place, run in enumerate(sweep.runs)
            ],
            log_y=True,
        )

    def table(self, sweep: Sweep, base: Case) -> pd.DataFrame:
        labels = self.cases(base)
        return pd.DataFrame([{"variant": labels[run.case], **_cells(run)} for run in sweep.runs])


def _cells(run: MeasuredRun) -> dict[str, str]:
    cells = {
        "iterations": f"{run.iterations:,}",
        "trials": f"{run.trials[-1]:,.0f}" if len(run.trials) else "",
        "ms": f"{1000 * run.seconds:,.1f}",
    }
    return {"outcome": run.status.replace("_", " "), **(dict.fromkeys(cells, "") if run.reason else cells)}


_FRACTIONS: dict[str, dict[str, Any]] = {
    "λ = 0.5": {},
    "λ = 0.9": {"step_fraction": 0.9},
    **{name: {"step_fraction": name} for name in SCHEDULES},
}
_SCHEDULES_IN_WORDS = "; ".join(f"{name}, {schedule.description}" for name, schedule in SCHEDULES.items())
_FAST = {"method": "auto", "step_fraction": None, "newton": None}

COMPARISONS = {
    "Constant and varying λ": Comparison(f"The varying λₖ are: {_SCHEDULES_IN_WORDS}.", _FRACTIONS),
    "Newton steps": Comparison(
        "Both line searches find the same α, so the gap is drawn against the work of finding it.",
        {"without Newton": {}, "with Newton": {"newton": True}},
        against_trials=True,
    ),
    "Thesis and fast method": Comparison(
        "The fast method's point at k is the gap that it proves when it is stopped there. "
        "An iteration costs the two methods different work, so compare the times too.",
        {"thesis": {}, "fast": _FAST},
    ),
    "All together": Comparison(
        f"Every variant against k. The varying λₖ are: {_SCHEDULES_IN_WORDS}.",
        {**_FRACTIONS, "with Newton": {"newton": True}, "fast": _FAST},
    ),
}
