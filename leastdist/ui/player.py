"""The player on a page, and what a drag in it leads to."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.pictures.dragging import dragged
from leastdist.ui.components import Message, mount
from leastdist.ui.pictures import Drag, exponent_text
from leastdist.ui.running import PageRun, run_for_page
from leastdist.ui.workspace import memory


@dataclass
class PlayerState:
    """A visitor's latest run. One serves every page, so that a visitor's memory stays bounded."""

    page_run: PageRun | None = None
    moved_to: Problem | None = None
    dragging: bool = False
    page_is_behind: bool = False
    settling: bool = False


def current_run(problem: Problem, kind: Kind) -> PageRun:
    """The run of this problem, computed only if it is not the latest."""
    state = memory("player", PlayerState)
    dragging = state.dragging and _was_dragged(problem)
    old = state.page_run
    if (
        old is None
        or old.problem is not problem
        or old.run.instance.kind is not kind
        or (old.draft and not dragging)
    ):
        state.page_run = None
        with st.container(key="slot-progress"):
            state.page_run = run_for_page(problem, kind, dragging)
        return state.page_run
    st.container(key="slot-progress")
    return old


def player(
    page_run: PageRun,
    key: str,
    on_drag: Callable[[Problem, str], None],
    *,
    pinned: PageRun | None = None,
    step: int = 0,
    view: str | None = None,
    compact: bool = False,
    in_address: bool = False,
    alone: bool = False,
) -> None:
    """`on_drag` gets the changed problem and the gesture's name, and stores it for the rerun.

    `alone` says that the player is in a fragment, whose first line is `let_page_catch_up()`.
    """
    problem, state = page_run.problem, memory("player", PlayerState)

    def receive(message: Message) -> None:
        if message.get("settle"):
            state.settling = True
            return
        move, state.page_is_behind = Drag.of(message), alone
        state.moved_to, state.dragging = dragged(problem, move.handle, move.to), not move.released
        on_drag(state.moved_to, move.gesture)

    # An elliptic norm has no p, and the other families do not reach the slider's ends.
    has_slider = problem.norm_choice is None
    data = {
        "run": page_run.recording,
        "pinned": pinned and pinned.recording,
        "step": step,
        "view": view,
        "moved": _was_dragged(problem),
        "pageIsBehind": alone and state.page_is_behind and not state.dragging,
        "compact": compact,
        "inAddress": in_address,
        "p": exponent_text(problem.p) if has_slider else None,
    }
    mount("Player", key, data, receive)


def let_page_catch_up() -> None:
    state = memory("player", PlayerState)
    if state.settling:
        state.settling = state.page_is_behind = False
        st.rerun()


def _was_dragged(problem: Problem) -> bool:
    moved_to = memory("player", PlayerState).moved_to
    return moved_to is not None and moved_to.p == problem.p and moved_to.has_numbers_of(problem)
