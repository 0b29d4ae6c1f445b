"""The Lesson page: the built-in lesson, that of `--lesson`, or one that the visitor uploads."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import streamlit as st

from leastdist.errors import InputError
from leastdist.player.session.runs import MAX_RECORDS
from leastdist.teaching.lesson import reading
from leastdist.teaching.lesson.block import in_file
from leastdist.teaching.lesson.document import Lesson
from leastdist.ui import workspace
from leastdist.ui.components import mount
from leastdist.ui.notices import show_notices
from leastdist.ui.routes import script_of
from leastdist.ui.running import ProgressBar
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import as_text, download
from leastdist.views.controls import Notice
from leastdist.views.lesson import NO_SUCH_SCENE, LessonView, checked_lesson
from leastdist.views.pictures import Message
from leastdist.web.bundle import LESSON_STYLES, styles

UPLOAD = "lesson file"
WRITING = (
    "A lesson is a Markdown file. `#` is its title, each `##` a scene, and `$…$` is LaTeX. The button "
    "**Lesson block** in any player gives a live picture to paste, and the built-in lesson shows the rest."
)

_given: list[Path] = []  # by `leastdist app --lesson`


@dataclass
class LessonState:
    """`own` is an uploaded lesson. The tab keeps its text, and is yet to be sent `tab_text`."""

    view: LessonView | None = None
    own: Lesson | None = None
    tab_text: str | None = None
    is_resumed: bool = False
    address: str | None = None  # the scene that was last read from it
    faults: list[Notice] = field(default_factory=list)

    def open(self, content: bytes, name: str) -> None:
        try:
            self.own, self.faults = checked_lesson(content), []
            self.tab_text, self.is_resumed = reading.lesson_text(content)[0], True
        except InputError as error:
            self.faults = [_fault(name, error)]

    def close(self) -> None:
        self.own, self.faults, self.tab_text, self.is_resumed = None, [], "", True


def serve_file(path: Path) -> Lesson:
    """Put a file in the place of the built-in lesson, for every visitor."""
    lesson = _from_file(path)
    _given[:] = [path.resolve()]
    return lesson


def lesson_page() -> None:
    st.html(f"<style>{styles(*LESSON_STYLES)}</style>")
    state = workspace.memory("lesson", LessonState)
    lesson, faults = state.own or (_from_file(*_given) if _given else reading.built_in()), list[Notice]()
    if state.view is None or state.view.lesson is not lesson:
        # A lesson that is being written stays at its scene when it is opened again.
        name = state.view.name if state.view else ""
        if state.view:  # the address is still that of the lesson before
            state.address = workspace.from_address("scene")
        state.view = LessonView(lesson, name if name in lesson.scenes else next(iter(lesson.scenes)))
        state.view.visit = str(id(lesson))
    if (wanted := workspace.from_address("scene")) != state.address:
        state.address = wanted
        if wanted and wanted != state.view.name:
            state.view.go_to(wanted)
            if wanted not in lesson.scenes:
                faults = [Notice("warning", NO_SUCH_SCENE)]
    with st.container(key="slot-scene"):
        show_notices(*faults)
    _lesson(state)
    if lesson is reading.built_in():
        st.page_link(script_of("practice"), label="After the lesson: practise →")
    _own_lesson(state, lesson)


@st.fragment  # a drag need not redraw the rest
@drawing_a_page()
def _lesson(state: LessonState) -> None:
    view = state.view
    assert view

    def receive(message: Message) -> None:
        if "kept" not in message:
            view.receive(message)
        elif not state.is_resumed:
            state.open(message["kept"].encode(errors="replace"), "The lesson of this tab")
            state.is_resumed = True
            if state.own and message["scene"] in state.own.scenes:
                view.name = message["scene"]

    if state.own and state.own is not view.lesson:
        st.rerun()
    with st.container(key="slot-progress"):
        progress = ProgressBar(MAX_RECORDS)
        data = view.data(progress)
        progress.close()
    mount("LessonPage", "lesson", data | {"keep": state.tab_text, "mayResume": not state.is_resumed}, receive)
    state.tab_text = None


def _own_lesson(state: LessonState, lesson: Lesson) -> None:
    def take() -> None:
        if file := workspace.widget_value(UPLOAD):
            state.open(file.getvalue(), file.name)
        else:
            state.close()

    with st.container(key="slot-lesson-faults"):
        show_notices(*state.faults)
        if lesson.warnings:
            show_notices(Notice("warning", "", "For the lesson's author:", lesson.warnings))
    st.file_uploader("Open a lesson of your own", key=UPLOAD, on_change=take)
    st.caption(WRITING)
    with st.container(horizontal=True):
        download(
            "The built-in lesson, to copy",
            lambda: reading.BUILT_IN.read_text("utf-8"),
            "lesson.md",
            "text/markdown",
        )
        if state.own:
            st.button(f"Close “{as_text(state.own.title)}”", on_click=state.close)


def _from_file(path: Path) -> Lesson:
    """It is read on every run, so that a reload shows what its author has changed."""
    with in_file(path.name):
        return _checked(reading.file_content(path))


@lru_cache(maxsize=1)
def _checked(content: bytes) -> Lesson:
    return checked_lesson(content)


def _fault(name: str, error: InputError) -> Notice:
    return Notice("error", f"{name} was not opened.", points=tuple(str(error).split("\n")))
