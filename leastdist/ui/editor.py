"""The sidebar in which a problem is chosen, typed or brought in."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from leastdist.io.write.statement import conditions, statement_of
from leastdist.model.problem import Kind, Problem
from leastdist.player.session.actions import DismissWarnings, Load, Undo
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import EXPONENT, FAMILY, GRID, SETTINGS
from leastdist.player.session.state import COMPARE, OF_ANY_KIND, SOLVE
from leastdist.teaching.examples import Example, example_like, examples_of, examples_to_solve
from leastdist.ui import workspace
from leastdist.ui.browser_tab import update_tab
from leastdist.ui.constraints import constraint_fields
from leastdist.ui.fields import exponent_field, method_field, norm_fields, settings_fields, show_faults
from leastdist.ui.grid import grid
from leastdist.ui.importer import importer
from leastdist.ui.routes import ROUTES
from leastdist.ui.widgets import as_text, show_warnings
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
    workspace.keep_in_address("problem", contents.token or workspace.TOO_LARGE)
    workspace.keep_in_address("pinned", page.pinned.token if page.pinned else None)
    st.html(f"<style>{styles('editor')}</style>")
    # Before the run, which may be slow.
    with st.container(key="tab-early"):
        update_tab("early")

    reading = st.container(key="slot-import")
    with st.sidebar:
        usual = examples_to_solve if workspace.page_name(kind) == SOLVE else examples_of
        _example_list(problem, kind, examples or usual(kind))
        if examples:
            _kind_list(kind)
        if with_method:
            method_field(contents)
        grid(contents)
        show_faults(contents, GRID)
        if not is_practice:
            constraint_fields(contents)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            exponent_field(contents)
            st.button("Undo", on_click=workspace.act, args=(Undo(), kind), disabled=not page.earlier)
        show_faults(contents, EXPONENT)
        _importer(kind, reading)
        if with_settings or contents.faults.keys() & SETTINGS.keys():
            with st.expander("ε, λ and the iteration limit"):
                settings_fields(contents)
        with st.expander(
            "Another norm", expanded=problem.norm_choice is not None or FAMILY in contents.faults
        ):
            norm_fields(contents)
        _carry_buttons(contents)
    with st.container(key="slot-faults"):
        if contents.faults:
            first = as_text(next(iter(contents.faults.values())))
            st.warning(f"{first} Until that is mended, the page uses what stood there before.")
        if is_practice and contents.dropped:
            st.info(
                f"This problem came with {conditions(contents.dropped)}. Practice takes only the usual "
                f"constraints, so here it is {kind.statement}."
            )
        if problem.warnings:
            with st.container(horizontal=True, vertical_alignment="center"):
                show_warnings("The answer rests on guesses made in reading A and b.", problem.warnings)
                st.button("They are right", on_click=workspace.act, args=(DismissWarnings(), kind))
    return problem


def _example_list(problem: Problem, kind: Kind, offered: Sequence[Example]) -> None:
    examples = {example.name: example for example in offered}
    shown, key = example_like(problem, kind, offered), f"example {workspace.page_name(kind)} {kind.value}"

    if shown and statement_of(kind, shown.problem.constraints) != statement_of(kind, problem.constraints):
        shown = None

    def choose() -> None:
        if (name := workspace.widget_value(key)) and not workspace.is_out_of_date(key):
            method = workspace.problem_for(kind).method
            workspace.act(Load(replace(examples[name].problem, method=method), examples[name].without), kind)

    chosen = workspace.showing(key, shown and shown.name)
    st.selectbox("Example", examples, index=None, on_change=choose, placeholder="Your own problem", **chosen)
    st.caption(shown.point if shown else "Type numbers such as .07, 1e-3, 1/3 or −2.")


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
