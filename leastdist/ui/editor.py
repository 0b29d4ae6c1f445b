"""The sidebar in which a problem is chosen, typed or brought in."""

from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from leastdist.io.write.statement import conditions
from leastdist.model.problem import Kind, Problem
from leastdist.player.session.actions import DismissWarnings, Undo
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import EXPONENT, GRID, SETTINGS
from leastdist.player.session.state import COMPARE, OF_ANY_KIND, SOLVE
from leastdist.teaching.examples import Example, examples_of, examples_to_solve
from leastdist.ui import workspace
from leastdist.ui.browser_tab import update_tab
from leastdist.ui.components import mount
from leastdist.ui.constraints import constraint_fields
from leastdist.ui.fields import field, field_group, show_faults
from leastdist.ui.importer import importer
from leastdist.ui.notices import show_notices
from leastdist.views import editor as view
from leastdist.views.address import address_of
from leastdist.views.controls import Notice
from leastdist.views.pages import ROUTES
from leastdist.views.pictures import Message
from leastdist.views.result import reader_notices
from leastdist.web.bundle import styles

CARRY_TARGETS = (*(kind.function_name for kind in Kind), COMPARE, SOLVE, "practice")


def editor(
    kind: Kind, with_settings: bool = True, with_method: bool = False, examples: Sequence[Example] = ()
) -> Problem:
    """Draws the sidebar and any faults in the typing, and gives the last problem that could be read.

    A page's own `examples` may be of any kind, so the kind can then be chosen too.
    """
    problem, page = workspace.look_at(kind), workspace.page_state(kind)
    contents, is_practice = page.contents, workspace.workspace().route == "practice"
    for part, text in address_of(page).items():
        workspace.keep_in_address(part, text)
    st.html(f"<style>{styles('editor')}</style>")
    # Before the run, which may be slow.
    with st.container(key="tab-early"):
        update_tab("early")

    reading = st.container(key="slot-import")
    with st.sidebar:
        usual = examples_to_solve if workspace.page_name(kind) == SOLVE else examples_of
        _example_list(contents, examples or usual(kind))
        if examples:
            _kind_list(kind)
        if with_method:
            field(view.method_list(contents), contents)
        _grid(contents)
        show_faults(contents, GRID)
        if not is_practice:
            constraint_fields(contents)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            field(view.exponent_field(contents), contents)
            st.button("Undo", on_click=workspace.act, args=(Undo(), kind), disabled=not page.earlier)
        show_faults(contents, EXPONENT)
        _importer(kind, reading)
        if with_settings or contents.faults.keys() & SETTINGS.keys():
            with st.expander(view.SETTINGS_TITLE):
                field_group(view.settings_fields(contents), contents)
        with st.expander(view.NORM_TITLE, expanded=view.has_other_norm(contents)):
            field_group(view.norm_fields(contents), contents)
        _carry_buttons(contents)
    with st.container(key="slot-faults"):
        show_notices(*view.fault_notices(contents))
        if is_practice and contents.dropped:
            st.info(
                f"This problem came with {conditions(contents.dropped)}. Practice takes only the usual "
                f"constraints, so here it is {kind.statement}."
            )
        if problem.warnings:
            with st.container(horizontal=True, vertical_alignment="center"):
                show_notices(*reader_notices(problem))
                st.button("They are right", on_click=workspace.act, args=(DismissWarnings(), kind))
    return problem


def _example_list(contents: Contents, offered: Sequence[Example]) -> None:
    kind, (control, remark) = contents.kind, view.example_list(contents, offered)
    key = f"example {workspace.page_name(kind)} {kind.value}"

    def choose() -> None:
        if (name := workspace.widget_value(key)) and not workspace.is_out_of_date(key):
            workspace.act(view.loading(name, offered, workspace.page_state(kind).contents), kind)

    chosen = workspace.showing(key, control.value)
    st.selectbox(
        control.label, control.options, index=None, on_change=choose, placeholder=control.help, **chosen
    )
    st.caption(remark)


def _grid(contents: Contents) -> None:
    kind, data = contents.kind, view.grid_data(contents)
    if isinstance(data, Notice):
        show_notices(data)
        return

    def receive(message: Message) -> None:
        workspace.act(view.grid_action(workspace.page_state(kind).contents, message), kind)

    mount("GridEditor", f"grid {workspace.page_name(kind)}", data, receive)


def _kind_list(kind: Kind) -> None:
    labels, key = {f"{one.value}: {one.title}": one for one in Kind}, f"kind {workspace.page_name(kind)}"

    def choose() -> None:
        if not workspace.is_out_of_date(key):
            workspace.look_at(labels[workspace.widget_value(key)])

    st.selectbox("Problem", labels, on_change=choose, **workspace.showing(key, list(labels)[kind - 1]))


def _importer(kind: Kind, reading: DeltaGenerator) -> None:
    """A source that says it is another problem, as inequalities do, opens on that problem's page."""
    elsewhere: list[Problem] = workspace.memory("file for another page", list)

    def load(problem: Problem) -> None:
        if problem.kind in (None, kind) or workspace.page_name(kind) in OF_ANY_KIND:
            workspace.show(problem, kind)
        elif problem.kind and workspace.workspace().route == "practice":  # which serves all three
            workspace.show(problem, problem.kind)
            st.query_params["kind"] = str(problem.kind.value)
        else:
            elsewhere.append(problem)

    if elsewhere:
        problem = elsewhere.pop()
        workspace.open_in_player(problem, problem.kind or kind)
    importer(load, reading, kind)


def _carry_buttons(contents: Contents) -> None:
    with st.expander("Take this problem to another page"):
        st.caption("Each page has its own problem. There, Undo brings back the one that it had.")
        with st.container(horizontal=True):
            for route in CARRY_TARGETS:
                if route != workspace.workspace().route and st.button(
                    ROUTES[route].menu, key=f"carry {route}"
                ):
                    workspace.carry_to(route)
        if contents.problem.norm_choice:
            st.caption(
                f"The norm goes along only as Problem {contents.kind.value}, whose vectors it measures."
            )
