"""The sidebar in which a problem is chosen, typed or brought in."""

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.teaching.examples import example_like, examples_of
from leastdist.ui import workspace
from leastdist.ui.drafts import drafts_for, forget_drafts
from leastdist.ui.fields import exponent_field, norm_fields, settings_fields
from leastdist.ui.grid import grid
from leastdist.ui.importer import importer


def editor(kind: Kind, with_settings: bool = True) -> Problem:
    """Draws the sidebar and any faults in the typing, and gives the last problem that could be read."""
    problem = workspace.look_at(kind)

    def load(brought: Problem) -> None:
        forget_drafts()
        workspace.bring(brought, kind)

    with st.sidebar:
        _example_list(problem, kind)
        grid(problem, kind)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            exponent_field(problem, kind)
            st.button("Undo", on_click=_undo, disabled=not (workspace.can_undo() or drafts_for(kind).faults))
        importer(load)
        if with_settings:
            with st.expander("ε, λ and the iteration limit"):
                settings_fields(problem, kind)
        with st.expander("Another norm", expanded=problem.norm_choice is not None):
            norm_fields(problem, kind)
    with st.container(key="slot-faults"):
        drafts_for(kind).show_faults()
    return problem


def _example_list(problem: Problem, kind: Kind) -> None:
    examples = {example.name: example for example in examples_of(kind)}
    shown, key = example_like(problem, kind), f"example {kind.value}"

    def choose() -> None:
        if name := workspace.widget_value(key):
            forget_drafts()
            workspace.show(examples[name].problem, kind)

    workspace.set_widget_value(key, shown and shown.name)
    st.selectbox("Example", examples, index=None, key=key, on_change=choose, placeholder="Your own problem")
    st.caption(shown.point if shown else "Type numbers such as .07, 1e-3, 1/3 or −2.")


def _undo() -> None:
    # What could not be read never became a problem, so dropping it is the first thing to undo.
    if not forget_drafts():
        workspace.undo()
