"""Small pieces that several pages use."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import streamlit as st

from leastdist.io.notation import to_html
from leastdist.io.write.html_table import html_table
from leastdist.io.write.table_columns import AnyTable
from leastdist.io.write.table_text import TABULAR_DIGITS, to_csv, to_latex, to_tabular
from leastdist.ui.components import mount

if TYPE_CHECKING:
    import pandas as pd

ROWS_AT_A_TIME, MOST_COLUMNS = 200, 40
TEX = "application/x-tex"


def as_text(text: str) -> str:
    """Markdown that shows this text as it is."""
    # The invisible joiner keeps addresses from becoming links.
    text = re.sub(r"(://|www\.|@)", lambda match: f"{match[0][0]}\u2060{match[0][1:]}", text)
    return re.sub(r"([!#$&*:<>\[\\\]_`{|}~])", r"\\\1", text)


def show_error(error: Exception | str) -> None:
    st.error(as_text(str(error)))


def show_warnings(lead: str, warnings: Sequence[str]) -> None:
    if warnings:
        st.warning("\n".join([f"**{lead}**", *(f"- {as_text(text)}" for text in warnings)]))


def prose(text: str) -> None:
    """A paragraph of the project's own, in the markup of `io.notation`."""
    st.markdown(to_html(text), unsafe_allow_html=True)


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


def download(label: str, content: Callable[[], str | bytes], file_name: str, mime: str) -> None:
    """A button whose file is made only when it is asked for."""

    def file() -> str | bytes:
        made = content()
        # Without a byte-order mark, Excel on Windows reads x₁ and ρ in a legacy code page.
        return made.encode("utf-8-sig") if mime == "text/csv" and isinstance(made, str) else made

    st.download_button(label, file, file_name, mime, key=f"download {file_name}", on_click="ignore")


def table_downloads(
    frame: "AnyTable | Callable[[], AnyTable]",
    name: str,
    caption: str = "",
    keys: Sequence[str] = (),
    csv: "AnyTable | Callable[[], AnyTable] | None" = None,
) -> None:
    """`keys` are the columns that identify a row, as for `to_latex`. `csv` is the CSV's own table."""

    def made(table: "AnyTable | Callable[[], AnyTable]") -> AnyTable:
        return table() if callable(table) else table

    def tabular(digits: int) -> str:
        return to_tabular(made(frame), digits)

    with st.container(horizontal=True):
        download(
            "Download CSV", lambda: to_csv(made(frame if csv is None else csv)), f"{name}.csv", "text/csv"
        )
        download("Download LaTeX", lambda: to_latex(made(frame), caption, keys), f"{name}.tex", TEX)
        # A button for each choice, since a click could overtake the rerun that a list of choices would start.
        with st.popover("Bare tabular", key=f"tabular {name}"):
            st.caption("To `\\input` in a document or on a slide. Bounds are rounded outwards.")
            with st.container(horizontal=True):
                for digits in TABULAR_DIGITS:
                    file_name = f"{name.replace(' ', '-')}-{digits}-digits.tex"
                    download(f"{digits} digits", partial(tabular, digits), file_name, TEX)
