"""The Applications page: one live picture, with its options and the ways to Solve and the player."""

from dataclasses import dataclass, field

import streamlit as st

from leastdist.errors import InputError
from leastdist.player.session.actions import Load
from leastdist.player.session.state import SOLVE
from leastdist.teaching.applications import sources
from leastdist.teaching.applications.application import Application, Setup
from leastdist.teaching.applications.catalogue import APPLICATIONS
from leastdist.teaching.exhibit import paragraphs
from leastdist.ui import workspace
from leastdist.ui.browser_tab import update_tab
from leastdist.ui.notices import show_notices
from leastdist.ui.pictures import pictures
from leastdist.ui.routes import script_of
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.teaching.address import choice_in_address, drop_from_address
from leastdist.ui.teaching.exhibit_widgets import add_style, block
from leastdist.ui.widgets import as_text, show_error
from leastdist.views.applications import ApplicationState


@dataclass
class OwnData:
    """What was pasted for an application, the reader's notes on it, and why the last table was not read."""

    pasted: str = ""
    notes: list[str] = field(default_factory=list)
    fault: str = ""

    def read(self, state: ApplicationState, content: bytes | str) -> None:
        try:
            setup, self.notes = sources.with_table(state.application, state.setup, content)
            state.change(setup)
            self.fault = ""
        except InputError as error:
            self.fault = f"{error} The picture is as it was."


def _keep_in_session(application: Application, setup: Setup) -> None:
    parts = sources.to_address(application, setup)
    workspace.session().applications[application.name] = {name: text for name, text in parts.items() if text}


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
        states[name] = ApplicationState(
            application, *sources.from_address(application, read), on_change=_keep_in_session
        )
    state = states[name]
    with st.container(key="slot-remarks"):
        show_notices(*state.notices())
    picture, side = st.columns([2.9, 1], gap="medium")
    with picture:
        _picture(state)
    with side, st.container(gap="xsmall"):
        block(paragraphs(*application.statement))
        _options(state)
        with st.container(horizontal=True, gap="xsmall"):
            for button in state.buttons():
                st.button(button.label, on_click=state.use, args=(button.name,), disabled=button.disabled)
            st.button("Start again", on_click=state.change, args=(application.opening(),))
        _ways_out(state)
        if application.columns:
            _own_data(state)


@st.fragment  # a move need not redraw the options
@drawing_a_page()
def _picture(state: ApplicationState) -> None:
    application, setup = state.application, state.setup
    panels, words = application.drawing(setup)
    address = sources.to_address(application, setup)
    if address["data"] == sources.TOO_LARGE:
        words = [*words, "These data are too many for a link, so a reload will not bring them back."]
    pictures(panels, f"application {application.name}", state.move, p=setup.p, words=words)
    drop_from_address(name for other in APPLICATIONS.values() for name in other.options)
    for name, text in address.items():
        workspace.keep_in_address(name, text)
    with st.container(key="tab-early"):
        update_tab("early")


def _options(state: ApplicationState) -> None:
    def choose(name: str) -> None:
        state.use(name, workspace.widget_value(f"option {name}"))

    with st.container(horizontal=True, gap="xsmall"):
        for control in state.lists():
            st.selectbox(
                control.label,
                control.options,
                format_func=control.options.__getitem__,
                **workspace.showing(f"option {control.name}", control.value),
                on_change=choose,
                args=(control.name,),
                placeholder=control.help,
            )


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
    own = workspace.memory(f"own data of {state.application.name}", OwnData)

    def keep_text() -> None:
        own.pasted = workspace.widget_value(text_key)

    def read_file() -> None:
        if file := workspace.widget_value(file_key):
            own.read(state, file.getvalue())

    with st.expander("Your own data"):
        st.text_area(
            state.application.columns, on_change=keep_text, **workspace.showing(text_key, own.pasted)
        )
        st.button("Use these", on_click=lambda: own.read(state, workspace.widget_value(text_key)))
        with st.container(key="slot-own-data"):
            if own.fault:
                show_error(own.fault)
            elif state.setup.is_own and own.notes:
                st.caption(as_text(" ".join(own.notes)))
        st.file_uploader("Or a file", key=file_key, on_change=read_file)
