"""The player on a page, and what a drag in it leads to."""

from collections.abc import Callable

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.pictures.dragging import dragged
from leastdist.player.session.actions import MoveHandle
from leastdist.player.session.runs import PageRun, most_iterations
from leastdist.ui import workspace
from leastdist.ui.components import mount
from leastdist.ui.running import ProgressBar
from leastdist.views.pictures import Drag
from leastdist.views.player import PlayerState, player_data


def current_run(problem: Problem, kind: Kind, slot: str = "progress") -> PageRun:
    with st.container(key=f"slot-{slot}"):
        progress = ProgressBar(most_iterations(problem))
        page_run = workspace.memory("player", PlayerState).run(workspace.session(), problem, kind, progress)
        progress.close()
    return page_run


def player(
    page_run: PageRun,
    key: str,
    on_drag: Callable[[Problem, str], None] | None = None,
    *,
    pinned: PageRun | None = None,
    step: int = 0,
    compact: bool = False,
    in_address: bool = False,
    alone: bool = False,
) -> None:
    """A drag changes the page's own problem; or `on_drag` gets the changed problem and the gesture's name.

    `alone` says that the player is in a fragment, whose first line is `let_page_catch_up()`.
    """
    problem, kind = page_run.problem, page_run.run.instance.kind
    state = workspace.memory("player", PlayerState)

    def move(drag: Drag) -> Problem:
        if on_drag:
            on_drag(moved := dragged(problem, drag.handle, drag.to), drag.gesture)
            return moved
        workspace.act(MoveHandle(drag.handle, drag.to, drag.gesture), kind)
        return workspace.problem_for(kind)

    data = player_data(
        page_run,
        moved=state.moved_to is problem if on_drag else workspace.page_state(kind).keeps_place,
        pinned=pinned,
        step=step,
        compact=compact,
        in_address=in_address,
        page_is_behind=alone and state.page_is_behind and not state.dragging,
    )
    mount("Player", key, data, lambda message: state.receive(message, page_run, move, lags=alone))


def let_page_catch_up() -> None:
    state = workspace.memory("player", PlayerState)
    if state.settling:
        state.settling = state.page_is_behind = False
        st.rerun()
