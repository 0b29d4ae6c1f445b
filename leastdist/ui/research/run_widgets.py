"""What the three pages share: charts that open a run, links into the player, tables and proofs."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from leastdist.figures.research_charts import NO_TARGET, line_figure, map_figure
from leastdist.io.stored.link import link_to
from leastdist.research.plots import CountMap, PlayableRun, Plot
from leastdist.ui import workspace
from leastdist.ui.widgets import as_text, chart


def run_chart(plot: Plot | CountMap, key: str, replay_of: Callable[[int], PlayableRun | None]) -> None:
    """A chart on which a click opens the run behind the point. New targets need a new key."""
    figure = map_figure(plot) if isinstance(plot, CountMap) else line_figure(plot)
    points = chart(figure, plot.description, key, on_select="rerun")["selection"]["points"]
    if points:
        target = points[0]["customdata"][0]
        open_replay(None if target == NO_TARGET else replay_of(target))


def open_replay(replay: PlayableRun | None) -> None:
    if replay is None:
        st.info("The player cannot show this one. It replays the corrected thesis method with a constant λ.")
    else:
        workspace.open_in_player(replay.problem, replay.kind)


def player_link(replay: PlayableRun) -> str:
    """A Markdown link, which opens in a new tab and so leaves the visitor's own problem alone."""
    text = as_text(replay.label).replace(" ", "\u00a0")
    return f"[{text}]({link_to(replay.problem, replay.kind)})"


def text_table(cells: pd.DataFrame) -> None:
    """A table of Markdown cells. Unlike `st.dataframe` it is real text, for a screen reader too."""
    st.table(cells.replace(r"^-(?=\d)|(?<=\de)-", "−", regex=True), hide_index=True, border="horizontal")


def show_proofs(proofs: dict[str, list[str]], first_open: bool = False) -> None:
    for index, (heading, steps) in enumerate(proofs.items()):
        with st.expander(heading, first_open and index == 0):
            st.markdown("\n".join(f"1. {as_text(step)}" for step in steps))
