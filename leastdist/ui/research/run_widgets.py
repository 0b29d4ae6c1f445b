"""What the three pages share: charts that open a run, links into the player, tables and proofs."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from leastdist.figures.research_charts import NO_TARGET, line_figure, map_figure
from leastdist.io.stored.link import link_to
from leastdist.research.plots import CountMap, PlayableRun, Plot
from leastdist.ui import workspace
from leastdist.ui.research.run_dialog import open_run
from leastdist.ui.widgets import as_text, chart, number_table
from leastdist.views.tables import typeset


@dataclass
class ChartClicks:
    """`waiting` is the chart and the target of a click that has not been answered."""

    counts: dict[str, int]
    waiting: tuple[str, int] | None = None


def run_chart(plot: Plot | CountMap, name: str, replay_of: Callable[[int], PlayableRun | None]) -> None:
    """A chart on which a click opens the run behind the point. New targets need a new name."""
    clicks = workspace.memory("chart clicks", lambda: ChartClicks({}))
    # A second click on a selected point would only deselect it, so each click gets a new chart.
    key = f"{name} {clicks.counts.get(name, 0)}"

    def note_click() -> None:
        if points := workspace.widget_value(key)["selection"]["points"]:
            clicks.waiting = name, points[0]["customdata"][0]
            clicks.counts[name] = clicks.counts.get(name, 0) + 1

    figure = map_figure(plot) if isinstance(plot, CountMap) else line_figure(plot)
    chart(figure, plot.description, key, note_click, name)
    if clicks.waiting and clicks.waiting[0] == name:
        target, clicks.waiting = clicks.waiting[1], None
        open_run(None if target == NO_TARGET else replay_of(target))


def player_link(replay: PlayableRun) -> str:
    """A Markdown link, which opens in a new tab and so leaves the visitor's own problem alone."""
    text = as_text(replay.label).replace(" ", "\u00a0")
    return f"[{text}]({link_to(replay.problem, replay.kind)})"


def text_table(cells: pd.DataFrame, label: str) -> None:
    """A table of the project's own text, whose numbers have the digits that they need already."""
    number_table(cells.map(typeset), label)


def show_proofs(proofs: dict[str, list[str]], first_open: bool = False) -> None:
    for index, (heading, steps) in enumerate(proofs.items()):
        with st.expander(heading, first_open and index == 0):
            st.markdown("\n".join(f"1. {as_text(step)}" for step in steps))
