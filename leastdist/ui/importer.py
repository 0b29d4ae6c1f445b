"""Paste or upload a problem, see how it was understood, and only then use it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from html import escape
from typing import Any, TypeVar

import streamlit as st

from leastdist.errors import InputError
from leastdist.io.read.reader import read_b_table, read_table
from leastdist.io.read.table import SheetError, Table, assemble
from leastdist.io.write.preview import describe, preview
from leastdist.model.problem import Problem
from leastdist.ui.widgets import as_text, show_error
from leastdist.ui.workspace import memory, session, set_widget_value, widget_value

T = TypeVar("T")

TEXT_KEY, FILE_KEY = "import text", "import file"
MAX_CHOICES = 2_000  # longer lists of columns would be sent again on every rerun
MAX_KEPT_TEXT = 100_000  # and so would a huge text, so it is cleared once it is in use


@dataclass
class _Import:
    """One visitor's import. The session holds the text, since a widget forgets it when the page changes."""

    text_is_latest: bool = True
    edition: int = 0  # counts new texts and files, each of which starts with the usual choices
    is_open: bool = False
    is_wanted: bool = False  # the problem is to be used as soon as it is read
    results: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return session().pasted

    def once(self, stage: str, inputs: Hashable, work: Callable[[], T]) -> T:
        """What `work` returns or raises, computed only when its inputs change."""
        if stage not in self.results or self.results[stage][0] != inputs:
            try:
                self.results[stage] = inputs, work()
            except InputError as error:
                error.__cause__ = error.__context__ = None  # their frames hold every cell that was read
                self.results[stage] = inputs, error
        if isinstance(result := self.results[stage][1], InputError):
            raise result.with_traceback(None)
        return result

    def take_text(self) -> None:
        session().pasted = widget_value(TEXT_KEY) or ""
        self._renew(text_is_latest=True)

    def take_file(self) -> None:
        self._renew(text_is_latest=False)
        if widget_value(FILE_KEY):  # on a small screen the outcome lies below the fold
            st.toast("Scroll down the sidebar to see how the file was read, and to use it.")

    def _renew(self, text_is_latest: bool) -> None:
        self.text_is_latest, self.is_open = text_is_latest, True
        self.edition += 1


def importer(on_load: Callable[[Problem], None]) -> None:
    state = memory("import", _Import)

    def use(problem: Problem, read_text: str) -> None:
        # The text may have been corrected since this button was drawn.
        if (widget_value(TEXT_KEY) or "") != read_text:
            session().pasted = widget_value(TEXT_KEY) or ""
            state.is_wanted = True
            return
        state.is_open = False
        if state.text_is_latest and len(state.text) > MAX_KEPT_TEXT:
            session().pasted = ""
        on_load(problem)

    is_wanted, state.is_wanted = state.is_wanted, False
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
        try:
            with place:
                problem = _chosen_problem(state, None if from_text else file, b_file)
        except InputError as error:
            with outcome:
                show_error(error)
            return
        if is_wanted:
            use(problem, state.text)
            st.rerun()
        with outcome:
            _show(problem, "the text" if from_text else file.name)
            st.button(
                "Use this problem", type="primary", width="stretch", on_click=use, args=(problem, state.text)
            )


def _text_box(state: _Import) -> None:
    set_widget_value(TEXT_KEY, state.text)
    st.text_area(
        "Paste a table or code",
        key=TEXT_KEY,
        on_change=state.take_text,
        placeholder="A = [1 0; 1 1; 1 2]\nb = [3; 1; 1/2]",
        help="Cells from a spreadsheet, CSV, Markdown, MATLAB, NumPy, LaTeX or JSON.",
    )
    # Pressing it takes the focus from the box, which is what sends the text.
    st.button("Read the text", on_click=state.take_text)


def _uploads(state: _Import) -> tuple[Any, Any]:
    file = st.file_uploader(
        "Or upload a file",
        key=FILE_KEY,
        on_change=state.take_file,
        help="CSV or other text, .xlsx, .mat, .npy, .npz, or a problem file in JSON.",
    )
    has_b_file = st.checkbox("b is in a second file", key="import has b file")
    return file, st.file_uploader("The file for b", key="import b file") if has_b_file else None


def _chosen_problem(state: _Import, file: Any, b_file: Any) -> Problem:
    table = _table(state, file)
    b_id = b_file and b_file.file_id
    b_table = None if b_file is None else state.once("b", b_id, lambda: read_b_table(b_file.getvalue()))
    key = f"{state.edition} {table.sheet}"
    b_column, a_columns = None, None
    if table.width <= MAX_CHOICES:
        columns = {
            f"{j + 1}: {table.name(j)[:40]}" if table.name(j) else f"Column {j + 1}": j
            for j in range(table.width)
        }
        if b_table is None:
            b_name = st.selectbox(
                "Column for b", columns, None, key=f"import b {key}", placeholder="Automatic"
            )
            b_column = None if b_name is None else columns[b_name]
        names = st.multiselect("Columns of A", columns, key=f"import A {key}", placeholder="All the others")
        a_columns = tuple(columns[name] for name in names) or None
    ones = st.checkbox("Add a column of ones", key=f"import ones {key}", help="For the intercept of a fit.")
    inputs = (table, b_id, b_column, a_columns, ones)
    return state.once("problem", inputs, lambda: assemble(table, b_table, b_column, a_columns, ones))


def _table(state: _Import, file: Any) -> Table:
    if file is None:
        return state.once("table", (state.edition, state.text), lambda: read_table(state.text))
    key = f"import sheet {file.file_id}"
    sheet = widget_value(key)
    try:
        table = state.once("table", (file.file_id, sheet), lambda: read_table(file.getvalue(), sheet))
    except SheetError as error:
        _offer_sheets(error.sheets, error.sheet, key)
        raise
    _offer_sheets(table.sheets, table.sheet, key)
    return table


def _offer_sheets(sheets: tuple[str, ...], shown: str | None, key: str) -> None:
    if len(sheets) > 1:
        st.selectbox("Sheet", sheets, None, key=key, placeholder=shown or "Choose a sheet")


def _show(problem: Problem, source: str) -> None:
    st.markdown(f"**From {as_text(source.strip())}:**  \n{as_text(describe(problem))}")
    st.html(f'<pre style="font-size:0.75rem;margin:0;overflow-x:auto">{escape(preview(problem))}</pre>')
    if problem.notes:
        st.caption("\n".join(f"- {as_text(note)}" for note in problem.notes))
