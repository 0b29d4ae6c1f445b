"""The page on which several methods run on one problem."""

import streamlit as st

from leastdist.errors import InputError
from leastdist.methods.registry import methods
from leastdist.player.comparison.runs import ComparedRuns
from leastdist.player.session.state import SOLVE
from leastdist.research.plots import PlayableRun
from leastdist.teaching.compared_examples import COMPARED_EXAMPLES
from leastdist.ui import results, workspace
from leastdist.ui.components import mount
from leastdist.ui.editor import editor
from leastdist.ui.player import let_page_catch_up
from leastdist.ui.research.run_dialog import open_run
from leastdist.ui.running import ProgressBar
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import show_error
from leastdist.views.comparison import CompareState
from leastdist.views.pictures import Message
from leastdist.views.player import PlayerState
from leastdist.web.bundle import styles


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
        if action := state.receive(message):
            workspace.act(action)
            drag.page_is_behind = True
        else:
            drag.settling = True

    try:
        with st.container(key="slot-comparing"):
            progress = ProgressBar(contents.choice.limit)
            comparison = state.comparison(contents, progress)
            progress.close()
    except InputError as error:
        show_error(error)
        results.carry_button("Solve it on the Solve page →", SOLVE)
        return None
    data = state.data(workspace.page_state().keeps_place, in_address=True, page_is_behind=drag.page_is_behind)
    mount("ComparisonView", "comparison", data, receive)
    return comparison
