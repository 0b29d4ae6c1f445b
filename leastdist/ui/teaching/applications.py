"""The Applications page: one live picture, with its options and the ways to Solve and the player."""

from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st

from leastdist.errors import InputError
from leastdist.player.session.actions import Load
from leastdist.player.session.state import SOLVE
from leastdist.player.session.undo import UndoHistory
from leastdist.teaching.applications import sources
from leastdist.teaching.applications.application import Application, Editing, Setup
from leastdist.teaching.applications.catalogue import APPLICATIONS
from leastdist.teaching.exhibit import paragraphs
from leastdist.ui import workspace
from leastdist.ui.browser_tab import update_tab
from leastdist.ui.pictures import Drag, pictures
from leastdist.ui.routes import script_of
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.teaching.address import choice_in_address, drop_from_address
from leastdist.ui.teaching.exhibit_widgets import add_style, block
from leastdist.ui.widgets import as_text, show_error, show_warnings

HEIGHT = 420


@dataclass
class ApplicationState:
    """`remarks` tell what the last action could not do, and `fault` why the last table was not read."""

    application: Application
    setup: Setup
    remarks: list[str] = field(default_factory=list)
    pasted: str = ""
    notes: list[str] = field(default_factory=list)
    fault: str = ""
    earlier: UndoHistory[Setup] = field(default_factory=UndoHistory)

    def change(self, how: Callable[..., Setup], *arguments: object, gesture: str | None = None) -> None:
        self.earlier.keep(self.setup, gesture)
        self._show(how(self.setup, *arguments))

    def undo(self) -> None:
        if self.earlier:
            self._show(self.earlier.pop())

    def _show(self, setup: Setup) -> None:
        self.setup, self.remarks = setup, []
        parts = sources.to_address(self.application, setup)
        workspace.session().applications[self.application.name] = {
            name: text for name, text in parts.items() if text
        }

    def remove(self) -> None:
        if self.application.can_remove(self.setup):
            self.change(self.application.removed)
        else:
            self.remarks = ["The problem cannot do without that one. Add another first."]

    def read(self, content: bytes | str) -> None:
        try:
            setup, self.notes = sources.with_table(self.application, self.setup, content)
            self.change(lambda _: setup)
            self.fault = ""
        except InputError as error:
            self.fault = f"{error} The picture is as it was."


def applications_page() -> None:
    add_style()
    states: dict[str, ApplicationState] = workspace.memory("applications", dict)
    titles = {name: application.title for name, application in APPLICATIONS.items()}
    shown = workspace.memory("application shown", lambda: [next(iter(titles))])
    name = shown[0] = choice_in_address("Application", "show", titles, shown[0])
    application = APPLICATIONS[name]
    if name not in states:
        # The address speaks of the first one alone: from then on it follows the page.
        is_linked = not states and any(map(workspace.from_address, sources.parts_of(application)))
        read = workspace.from_address if is_linked else workspace.session().applications.get(name, {}).get
        states[name] = ApplicationState(application, *sources.from_address(application, read))
    state = states[name]
    with st.container(key="slot-remarks"):
        for remark in state.remarks:
            st.warning(as_text(remark))
    picture, side = st.columns([2.9, 1], gap="medium")
    with picture:
        _picture(state)
    with side, st.container(gap="xsmall"):
        with st.container(key="slot-warnings"):
            show_warnings("Check how your data were read.", state.setup.warnings)
        block(paragraphs(*application.statement))
        _options(state)
        with st.container(horizontal=True, gap="xsmall"):
            if application.editing:
                _editing_buttons(state, application.editing)
            st.button("Start again", on_click=state.change, args=(lambda setup: application.opening(),))
            st.button("Undo", on_click=state.undo)
        _ways_out(state)
        if application.columns:
            _own_data(state)


@st.fragment  # a move need not redraw the options
@drawing_a_page()
def _picture(state: ApplicationState) -> None:
    application, setup = state.application, state.setup

    def move(moved: Drag) -> None:
        state.change(application.dragged, moved.handle, moved.to, gesture=moved.gesture)

    panels, words = application.drawing(setup)
    address = sources.to_address(application, setup)
    if address["data"] == sources.TOO_LARGE:
        words = [*words, "These data are too many for a link, so a reload will not bring them back."]
    pictures(panels, f"application {application.name}", move, p=setup.p, words=words, height=HEIGHT)
    drop_from_address(name for other in APPLICATIONS.values() for name in other.options)
    for name, text in address.items():
        workspace.keep_in_address(name, text)
    with st.container(key="tab-early"):
        update_tab("early")


def _options(state: ApplicationState) -> None:
    def choose(name: str) -> None:
        if (value := workspace.widget_value(f"option {name}")) is not None:
            state.change(state.application.chosen, name, value)

    with st.container(horizontal=True, gap="xsmall"):
        for name, option in state.application.options.items():
            is_replaced = option.makes_points and state.setup.is_own
            st.selectbox(
                option.label,
                option.values,
                format_func=option.values.__getitem__,
                **workspace.showing(f"option {name}", None if is_replaced else state.setup.choices[name]),
                on_change=choose,
                args=(name,),
                placeholder="Your data",
            )


def _editing_buttons(state: ApplicationState, editing: Editing) -> None:
    application = state.application
    for label in editing.additions:
        is_full = not application.can_add(state.setup)
        st.button(label, on_click=state.change, args=(application.added, label), disabled=is_full)
    st.button(f"Remove the boxed {editing.noun}", on_click=state.remove)


def _ways_out(state: ApplicationState) -> None:
    application, setup = state.application, state.setup
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Open in Solve"):
            workspace.session().apply(SOLVE, Load(application.problem(setup)))
            st.switch_page(script_of(SOLVE))
        if st.button("Open in the player"):
            workspace.open_in_player(application.problem_to_watch(setup), application.kind(setup))


def _own_data(state: ApplicationState) -> None:
    text_key, file_key = (f"{state.application.name} {what}" for what in ("text", "file"))

    def keep_text() -> None:
        state.pasted = workspace.widget_value(text_key)

    def read_file() -> None:
        if file := workspace.widget_value(file_key):
            state.read(file.getvalue())

    with st.expander("Your own data"):
        st.text_area(
            state.application.columns, on_change=keep_text, **workspace.showing(text_key, state.pasted)
        )
        st.button("Use these", on_click=lambda: state.read(workspace.widget_value(text_key)))
        with st.container(key="slot-own-data"):
            if state.fault:
                show_error(state.fault)
            elif state.setup.is_own and state.notes:
                st.caption(as_text(" ".join(state.notes)))
        st.file_uploader("Or a file", key=file_key, on_change=read_file)
