"""The player on a page, and what a drag in it leads to."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.pictures.dragging import dragged
from leastdist.player.block_text import block_text
from leastdist.player.session.actions import MoveHandle
from leastdist.player.session.runs import PageRun, most_iterations
from leastdist.ui import workspace
from leastdist.ui.components import Message, mount
from leastdist.ui.pictures import Drag, exponent_text
from leastdist.ui.running import ProgressBar


@dataclass
class PlayerState:
    """The drag that is under way, or was last."""

    moved_to: Problem | None = None
    dragging: bool = False
    page_is_behind: bool = False
    settling: bool = False


def current_run(problem: Problem, kind: Kind, slot: str = "progress") -> PageRun:
    """The run of this problem, computed only if it is not a recent one."""
    session, state = workspace.session(), workspace.memory("player", PlayerState)
    pinned = [page.pinned.problem for page in session.pages.values() if page.pinned]
    with st.container(key=f"slot-{slot}"):
        progress = ProgressBar(most_iterations(problem))
        page_run = session.runs.of(
            problem, kind, state.dragging and state.moved_to is problem, pinned, progress
        )
        progress.close()
    return page_run


def player(
    page_run: PageRun,
    key: str,
    on_drag: Callable[[Problem, str], None] | None = None,
    *,
    pinned: PageRun | None = None,
    step: int = 0,
    view: str | None = None,
    compact: bool = False,
    in_address: bool = False,
    alone: bool = False,
) -> None:
    """A drag changes the page's own problem; or `on_drag` gets the changed problem and the gesture's name.

    `alone` says that the player is in a fragment, whose first line is `let_page_catch_up()`.
    """
    problem, kind = page_run.problem, page_run.run.instance.kind
    state = workspace.memory("player", PlayerState)

    def receive(message: Message) -> None:
        if message.get("settle"):
            state.settling = True
            return
        if "nnls" in message:
            page_run.open_nnls(int(message["nnls"]))
            return
        move = Drag.of(message)
        state.page_is_behind, state.dragging = alone, not move.released
        if on_drag:
            state.moved_to = dragged(problem, move.handle, move.to)
            on_drag(state.moved_to, move.gesture)
        else:
            workspace.act(MoveHandle(move.handle, move.to, move.gesture), kind)
            state.moved_to = workspace.problem_for(kind)

    # An elliptic norm has no p, and the other families do not reach the slider's ends.
    has_slider = problem.norm_choice is None
    data = {
        "run": page_run.recording,
        "pinned": pinned and pinned.recording,
        "nnls": page_run.nnls,
        "step": step,
        "view": view,
        "zoom": False,
        "block": block_text(problem, kind),
        "moved": state.moved_to is problem if on_drag else workspace.page_state(kind).keeps_place,
        "pageIsBehind": alone and state.page_is_behind and not state.dragging,
        "compact": compact,
        "inAddress": in_address,
        "p": exponent_text(problem.p) if has_slider else None,
    }
    mount("Player", key, data, receive)


def let_page_catch_up() -> None:
    state = workspace.memory("player", PlayerState)
    if state.settling:
        state.settling = state.page_is_behind = False
        st.rerun()
