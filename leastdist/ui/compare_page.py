"""The page on which several methods run on one problem."""

from dataclasses import dataclass

import streamlit as st

from leastdist.errors import InputError
from leastdist.methods.registry import methods
from leastdist.player.comparison.recording import record_comparison
from leastdist.player.comparison.runs import ComparedRuns, compare
from leastdist.player.recording import Data
from leastdist.player.session.actions import ChooseMethods, MoveHandle
from leastdist.player.session.contents import Contents
from leastdist.player.session.method_choice import MethodChoice
from leastdist.player.session.state import SOLVE
from leastdist.research.plots import PlayableRun
from leastdist.teaching.compared_examples import COMPARED_EXAMPLES
from leastdist.ui import results, workspace
from leastdist.ui.components import Message, mount
from leastdist.ui.editor import editor
from leastdist.ui.pictures import Drag, exponent_text
from leastdist.ui.player import PlayerState, let_page_catch_up
from leastdist.ui.research.run_dialog import open_run
from leastdist.ui.running import ProgressBar
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import show_error
from leastdist.web.bundle import styles


@dataclass
class CompareState:
    """The comparison on screen and the contents that it is of; and a method whose run is to be opened."""

    shown: tuple[Contents, ComparedRuns, Data] | None = None
    to_open: str | None = None


def compare_page() -> None:
    st.html(f"<style>{styles('comparison')}</style>")
    problem = editor(workspace.current()[1], examples=COMPARED_EXAMPLES)
    for part, text in workspace.page_state().contents.choice.texts().items():
        workspace.keep_in_address(part, text)
    state, top = workspace.memory("compare", CompareState), st.container()
    st.caption(
        "Work counts products of A with a vector, and a least-squares solve as min(m, n) of them. "
        "The measured ms include proving every bound."
    )
    results.share_link(problem)

    with top:
        comparison = _comparison(state)
    name, state.to_open = state.to_open, None
    if comparison and name in comparison.runs:
        open_run(PlayableRun(methods()[name].heading, comparison.problem_for(name), comparison.instance.kind))


@st.fragment  # as on a problem's page, a move reruns only this
@drawing_a_page()
def _comparison(state: CompareState) -> ComparedRuns | None:
    let_page_catch_up()
    drag, contents = workspace.memory("player", PlayerState), workspace.page_state().contents

    def receive(message: Message) -> None:
        if message.get("settle") or "open" in message:
            drag.settling, drag.dragging, state.to_open = True, False, message.get("open")
        elif "without" in message:
            drag.page_is_behind, drag.dragging = True, False
            workspace.act(ChooseMethods(MethodChoice(frozenset(message["without"]), int(message["limit"]))))
        else:
            move = Drag.of(message)
            workspace.act(MoveHandle(move.handle, move.to, move.gesture))
            drag.page_is_behind, drag.dragging, drag.moved_to = (
                True,
                not move.released,
                workspace.current()[0],
            )

    try:
        comparison, recording = _current(state, contents, drag.dragging and drag.moved_to is contents.problem)
    except InputError as error:
        show_error(error)
        results.carry_button("Solve it on the Solve page →", SOLVE)
        return None
    data = {
        "comparison": recording,
        "moved": workspace.page_state().keeps_place,
        "pageIsBehind": drag.page_is_behind and not drag.dragging,
        "p": None if contents.problem.norm_choice else exponent_text(contents.problem.p),
    }
    mount("ComparisonView", "comparison", data, receive)
    return comparison


def _current(state: CompareState, contents: Contents, dragging: bool) -> tuple[ComparedRuns, Data]:
    with st.container(key="slot-comparing"):
        if state.shown and _is_same(state.shown[0], contents) and (dragging or not state.shown[1].draft):
            return state.shown[1:]
        progress = ProgressBar(contents.choice.limit)
        comparison = compare(contents.problem, contents.kind, contents.choice, dragging, progress)
        progress.close()
    state.shown = contents, comparison, record_comparison(comparison)
    return state.shown[1:]


def _is_same(one: Contents, other: Contents) -> bool:
    """A release often leaves the problem as the last move had it."""
    same_problem = one.problem is other.problem or (one.token is not None and one.token == other.token)
    return same_problem and one.choice == other.choice
