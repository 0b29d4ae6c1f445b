"""What the three pages share: charts that open a run, links into the player, tables and proofs."""

from collections import Counter
from collections.abc import Callable

import pandas as pd
import streamlit as st

from leastdist.figures.research_charts import NO_TARGET, line_figure, map_figure
from leastdist.hosts.app import workspace
from leastdist.hosts.app.widgets import as_text, chart, number_table
from leastdist.io.stored.link import link_to
from leastdist.research.plots import CountMap, PlayableRun, Plot
from leastdist.views.run_dialog import RunDialog
from leastdist.views.tables import typeset


def run_chart(plot: Plot | CountMap, name: str, replay_of: Callable[[int], PlayableRun | None]) -> None:
    """Draw a chart on which a click opens the run behind the point. New targets need a new name."""
    clicks: Counter[str] = workspace.memory("chart clicks", Counter)
    # A second click on a selected point would only deselect it, so each click gets a new chart.
    key = f"{name} {clicks[name]}"

    def open_clicked() -> None:
        if points := workspace.widget_value(key)["selection"]["points"]:
            target = points[0]["customdata"][0]
            clicks[name] += 1
            open_run(None if target == NO_TARGET else replay_of(target))

    figure = map_figure(plot) if isinstance(plot, CountMap) else line_figure(plot)
    chart(figure, plot.description, key, open_clicked, name)


def open_run(replay: PlayableRun | None) -> None:
    """Open a run in the page's dialog. It is for a callback, since the dialog is drawn before the charts."""
    dialog = workspace.screen().view
    if replay is None:
        st.toast(
            "The player cannot show this one. It has no steps for the fast solver or a misprinted algorithm."
        )
    elif isinstance(dialog, RunDialog):
        dialog.open(replay)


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
