"""Small pieces that several pages use."""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import streamlit as st

from leastdist.hosts.app.components import mount
from leastdist.io.write.html_table import html_table
from leastdist.io.write.table_columns import AnyTable
from leastdist.views.files import TABULAR_HELP, TABULAR_TITLE, File, TableFiles, table_files

if TYPE_CHECKING:
    import pandas as pd

ROWS_AT_A_TIME, MOST_COLUMNS = 200, 40


def as_text(text: str) -> str:
    """Markdown that shows this text as it is."""
    # The invisible joiner keeps addresses from becoming links.
    text = re.sub(r"(://|www\.|@)", lambda match: f"{match[0][0]}\u2060{match[0][1:]}", text)
    return re.sub(r"([!#$&*:<>\[\\\]_`{|}~])", r"\\\1", text)


def show_error(error: Exception | str) -> None:
    st.error(as_text(str(error)))


def chart(figure: Any, description: str, key: str, on_select: Any = "ignore", name: str = "") -> Any:
    """A Plotly chart with its description and its downloads. Returns what `st.plotly_chart` does.

    `name` is that of a saved file, where the key will not do.
    """
    name = name or key
    config = {
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d"],
    }
    with st.container(gap=None):
        event = st.plotly_chart(figure, key=key, on_select=on_select, selection_mode="points", config=config)
        mount("ChartFooter", f"{name} footer".replace("__", "_"), {"description": description, "name": name})
    return event


def number_table(frame: "pd.DataFrame", label: str = "Table") -> None:
    """A table as real text. A long one is shown a part at a time, and says so."""
    shown = frame.iloc[:, :MOST_COLUMNS]
    with st.container(gap="xsmall"):
        if len(frame) > ROWS_AT_A_TIME:
            shown = shown.iloc[_chosen_rows(len(frame), label)]
        st.html(html_table(shown, label))
        if shown.shape != frame.shape:
            columns = f" and {MOST_COLUMNS} of {frame.shape[1]:,} columns" * (frame.shape[1] > MOST_COLUMNS)
            st.caption(
                f"This shows {len(shown):,} of {len(frame):,} rows{columns}. The downloads have them all."
            )


def _chosen_rows(count: int, label: str) -> slice:
    start = st.selectbox(
        f"{label}: the rows to show",
        range(0, count, ROWS_AT_A_TIME),
        format_func=lambda start: f"Rows {start + 1:,} to {min(start + ROWS_AT_A_TIME, count):,}",
        key=f"rows of {label} {count}",
        label_visibility="collapsed",
        width=260,
    )
    return slice(start, start + ROWS_AT_A_TIME)


def download(label: str, content: Callable[[], str], file_name: str, mime: str) -> None:
    """A button whose file is made only when it is asked for."""
    file = File(label, content, file_name, mime)
    st.download_button(label, file.text, file_name, mime, key=f"download {file_name}", on_click="ignore")


def table_downloads(
    frame: "AnyTable | Callable[[], AnyTable]",
    name: str,
    caption: str = "",
    keys: Sequence[str] = (),
    csv: "AnyTable | Callable[[], AnyTable] | None" = None,
) -> None:
    """As for `table_files`, but a table may be given as it is."""

    def later(table: "AnyTable | Callable[[], AnyTable]") -> Callable[[], AnyTable]:
        return table if callable(table) else lambda: table

    offer_table(table_files(later(frame), name, caption, keys, None if csv is None else later(csv)))


def offer_table(files: TableFiles) -> None:
    with st.container(horizontal=True):
        for file in files.whole:
            download(*file)
        # A button for each choice, since a click could overtake the rerun that a list of choices would start.
        with st.popover(TABULAR_TITLE, key=f"tabular {files.whole[0].name}"):
            st.caption(as_text(TABULAR_HELP))
            with st.container(horizontal=True):
                for file in files.bare:
                    download(*file)
