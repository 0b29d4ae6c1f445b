"""Paste or upload a problem, see how it was understood, and only then use it."""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from leastdist.errors import InputError
from leastdist.io.read.assembly import assemble, column_roles
from leastdist.io.read.choices import RoleChoice
from leastdist.io.read.grid.roles import Decisions
from leastdist.io.read.reader import read_b_table, read_table
from leastdist.io.read.table import NO_CHOICE, SheetError, Table, VariableError
from leastdist.io.read.tabular import with_rows
from leastdist.io.write.preview import describe, preview
from leastdist.model.problem import Kind, Problem
from leastdist.ui.import_choices import offer_columns, offer_sheets, offer_variables, role_grid
from leastdist.ui.import_state import ImportState
from leastdist.ui.widgets import as_text, show_error, show_warnings
from leastdist.ui.workspace import memory, page_state, session, showing, widget_value
from leastdist.views.editor import PASTE_EXAMPLE, PASTE_LABEL

TEXT_KEY, FILE_KEY = "import text", "import file"
HAS_B_FILE_KEY, B_FILE_KEY = "import has b file", "import b file"
MAX_KEPT_TEXT = 100_000  # a huge text would be sent again on every rerun, so it is cleared once it is in use


@dataclass
class _Reading:
    """As far as the reading came."""

    source: str
    table: Table | None = None
    roles: Decisions | None = None
    problem: Problem | None = None
    error: InputError | None = None

    @property
    def has_choices(self) -> bool:
        return bool(self.table) or isinstance(self.error, SheetError | VariableError)


def importer(
    on_load: Callable[[Problem], None],
    wide_place: DeltaGenerator | None = None,
    kind: Kind = Kind.LEAST_ERROR,
) -> None:
    """The source's grid needs more room than a sidebar has, and goes into `wide_place`."""
    state = memory("import", ImportState)

    def use(problem: Problem, read: tuple[str, RoleChoice]) -> None:
        # The text may have been corrected, or a role changed, since this button was drawn.
        if (widget_value(TEXT_KEY) or "", state.roles) != read:
            session().pasted = widget_value(TEXT_KEY) or ""
            state.accepted = problem.warnings
            return
        state.is_open = False
        if state.text_is_latest and len(state.text) > MAX_KEPT_TEXT:
            session().pasted = ""
        on_load(problem)

    def use_button(label: str, problem: Problem, **look: Any) -> None:
        st.button(label, type="primary", on_click=use, args=(problem, (state.text, state.roles)), **look)

    accepted, state.accepted, earlier_source = state.accepted, None, state.source
    with st.expander("Paste or upload a problem", expanded=state.is_open):
        _text_box(state)
        under_text = st.container()
        file, b_file = _uploads(state)
        if file is None and not state.text.strip():
            state.results.clear()
            if b_file is not None:
                st.caption("Now give A.")
            return
        from_text = file is None or (state.text_is_latest and bool(state.text.strip()))
        # What was understood comes straight after its source, where the visitor is looking.
        place = under_text if from_text else st.container()
        outcome = place.container()
        with place:
            reading = _read(state, None if from_text else file, b_file, kind)
        if accepted is not None and reading.problem and set(reading.problem.warnings) <= set(accepted):
            use(reading.problem, (state.text, state.roles))
            st.rerun()
        with outcome:
            if reading.problem:
                # A press on it sends mended text, so nothing above it may change its height.
                use_button("Use this problem", reading.problem, width="stretch")
                _show(reading.problem, reading.source)
            elif reading.error:
                show_error(reading.error)
            if reading.has_choices and not state.is_open:
                st.button("Show the rows and columns", on_click=setattr, args=(state, "is_open", True))
    if state.is_open and reading.has_choices:
        with (wide_place or st).container(border=True, gap="xsmall"):
            _wide_view(state, reading, use_button)
    elif (
        state.source != earlier_source and not from_text
    ):  # on a small screen the message lies below the fold
        st.toast(f"{as_text(reading.source)} gives no A and b yet. Scroll down the sidebar to see why.")


def _text_box(state: ImportState) -> None:
    def take_text() -> None:
        session().pasted = widget_value(TEXT_KEY) or ""
        state.text_is_latest = state.is_open = True

    st.text_area(
        PASTE_LABEL,
        **showing(TEXT_KEY, state.text),
        on_change=take_text,
        placeholder=PASTE_EXAMPLE,
        help="Cells from a spreadsheet, CSV, Markdown, equations, MATLAB, NumPy, LaTeX or JSON.",
    )
    # Pressing it takes the focus from the box, which is what sends the text.
    st.button("Read the text", on_click=take_text)


def _uploads(state: ImportState) -> tuple[Any, Any]:
    def take_has_b_file() -> None:
        state.has_b_file = widget_value(HAS_B_FILE_KEY)
        state.uploads.pop(B_FILE_KEY, None)

    kinds = "CSV or other text, .xlsx, .xls, .ods, .mat, .npy, .npz, or a problem file in JSON."
    file = _upload(state, "Or upload a file", FILE_KEY, kinds)
    st.checkbox(
        "b is in a second file", on_change=take_has_b_file, **showing(HAS_B_FILE_KEY, state.has_b_file)
    )
    return file, _upload(state, "The file for b", B_FILE_KEY) if state.has_b_file else None


def _upload(state: ImportState, label: str, key: str, kinds: str | None = None) -> Any:
    """An uploader comes back empty from another page, so the file that was kept is named beneath it."""

    def take() -> None:
        state.uploads[key] = widget_value(key)
        if key == FILE_KEY:
            state.text_is_latest, state.is_open = False, state.uploads[key] is not None

    is_shown = st.file_uploader(label, key=key, on_change=take, help=kinds) is not None
    if (file := state.uploads.get(key)) is not None and not is_shown:
        st.button(f"Remove {as_text(file.name)}", key=f"remove {key}", on_click=take)
    return file


def _read(state: ImportState, file: Any, b_file: Any, kind: Kind) -> _Reading:
    reading = _Reading("the text" if file is None else file.name.strip())
    try:
        whole = _table(state, file)
        rows = state.roles.rows
        table = reading.table = state.once("rows", (whole, *rows.items()), lambda: with_rows(whole, rows))
        b_file = _wanted_b_file(state, b_file)
        chosen = state.roles.of_columns(table)
        reading.roles = column_roles(table, chosen, b_file is not None)
        offer_columns(state, table, reading.roles)
        b_table = b_file and state.once("b", b_file.file_id, lambda: read_b_table(b_file.getvalue()))
        shown = page_state(kind).contents.problem
        inputs = (table, b_table, *chosen.items(), state.ones, kind, shown.settings, state.ones and shown)
        reading.problem = state.once(
            "problem", inputs, lambda: assemble(table, b_table, chosen, state.ones, kind, shown=shown)
        )
    except InputError as error:
        reading.error = error
    return reading


def _table(state: ImportState, file: Any) -> Table:
    source = state.text if file is None else file.file_id
    is_new, state.source = state.source != source, source

    def read() -> Table:
        content = state.text if file is None else file.getvalue()
        return state.once(
            "table",
            (source, state.sheet, state.variables),
            lambda: read_table(content, state.sheet, False, state.variables),
        )

    table = _without_stale_choices(state, read) if is_new else read()
    state.take(table)
    return table


def _without_stale_choices(state: ImportState, read: Callable[[], Table]) -> Table:
    """The sheet and the variables that were chosen go over only to a source that still has them."""
    try:
        table = read()
        if state.table is None or table.taken != NO_CHOICE or RoleChoice().after_mending(state.table, table):
            return table
    except VariableError as error:
        if {state.variables.A, state.variables.b} <= {None, *error.variables}:
            raise
    except InputError:
        pass
    state.sheet, state.variables = None, NO_CHOICE
    return read()


def _wanted_b_file(state: ImportState, b_file: Any) -> Any:
    state.b_file = b_file and b_file.file_id
    if b_file is None or b_file.file_id != state.leftover_b_file:
        return b_file
    st.caption(f"{as_text(b_file.name)} was given for an earlier problem, so b is not taken from it.")
    st.button("Take b from that file", on_click=setattr, args=(state, "leftover_b_file", None))
    return None


def _show(problem: Problem, source: str) -> None:
    st.markdown(f"**From {as_text(source)}:**  \n{as_text(describe(problem))}")
    show_warnings("Check these guesses.", problem.warnings)
    st.html(f'<pre style="font-size:0.75rem;margin:0;overflow-x:auto">{escape(preview(problem))}</pre>')
    if notes := [note for note in problem.notes if note not in problem.warnings]:
        st.caption("\n".join(f"- {as_text(note)}" for note in notes))


def _wide_view(state: ImportState, reading: _Reading, use_button: Callable[[str, Problem], None]) -> None:
    table, error = reading.table, reading.error
    with st.container(horizontal=True):
        outcome = as_text(describe(reading.problem)) if reading.problem else "No A and b yet: see why below."
        if count := len(reading.problem.warnings if reading.problem else ()):
            outcome += f" **Check the {'guess' if count == 1 else f'{count} guesses'} below.**"
        st.markdown(f"**The rows and columns of {as_text(reading.source)}.** {outcome}", width="stretch")
        if reading.problem:
            use_button("Use this reading", reading.problem)
        if state.roles.rows or state.roles.columns:
            st.button("Reset the roles", on_click=setattr, args=(state, "roles", RoleChoice()))
        st.button("Close", on_click=setattr, args=(state, "is_open", False))
    with st.container(key="slot-import-parts", horizontal=True):
        if table:
            offer_sheets(state, table.sheets, table.sheet)
            offer_variables(state, table.variables, table.taken)
        elif isinstance(error, SheetError):
            offer_sheets(state, error.sheets, None)
        elif isinstance(error, VariableError):
            offer_variables(state, error.variables, NO_CHOICE)
    if table:
        st.caption("Click a role to change it. Until you use this reading, the page keeps its problem.")
        role_grid(state, table, reading.roles or {})
    with st.container(key="slot-import-outcome"):
        if reading.problem:
            show_warnings("Check these guesses.", reading.problem.warnings)
        elif error:
            show_error(error)
