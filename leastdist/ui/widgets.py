"""Small pieces that several pages use."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import streamlit as st

from leastdist.io.notation import to_html
from leastdist.io.write.table_text import to_csv, to_latex
from leastdist.ui.components import mount

if TYPE_CHECKING:
    import pandas as pd


def as_text(text: str) -> str:
    """Markdown that shows this text as it is."""
    # The invisible joiner keeps addresses from becoming links.
    text = re.sub(r"(://|www\.|@)", lambda match: f"{match[0][0]}\u2060{match[0][1:]}", text)
    return re.sub(r"([!#$&*:<>\[\\\]_`{|}~])", r"\\\1", text)


def show_error(error: Exception | str) -> None:
    st.error(as_text(str(error)))


def prose(text: str) -> None:
    """A paragraph of the project's own, in the markup of `io.notation`."""
    st.markdown(to_html(text), unsafe_allow_html=True)


def chart(figure: Any, description: str, key: str, on_select: Any = "ignore") -> Any:
    """A Plotly chart with its description and its downloads. Returns what `st.plotly_chart` does."""
    config = {
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d"],
    }
    with st.container(gap=None):
        event = st.plotly_chart(figure, key=key, on_select=on_select, selection_mode="points", config=config)
        mount("ChartFooter", f"{key} footer".replace("__", "_"), {"description": description, "name": key})
    return event


def number_table(frame: "pd.DataFrame") -> None:
    """A table whose numbers keep eight digits, however small they are."""
    eight_digits = st.column_config.NumberColumn(format="%.8g")
    formats = {name: eight_digits for name, kind in frame.dtypes.items() if kind.kind == "f"}
    height = min(35 * len(frame) + 38, 320)
    st.dataframe(frame, hide_index=True, height=height, column_config=formats, placeholder="–")


def download(label: str, content: Callable[[], str | bytes], file_name: str, mime: str) -> None:
    """A button whose file is made only when it is asked for."""
    st.download_button(label, content, file_name, mime, key=f"download {file_name}", on_click="ignore")


def table_downloads(frame: "pd.DataFrame | Callable[[], pd.DataFrame]", name: str, caption: str = "") -> None:
    make = frame if callable(frame) else lambda: frame
    with st.container(horizontal=True):
        download("Download CSV", lambda: to_csv(make()), f"{name}.csv", "text/csv")
        download("Download LaTeX", lambda: to_latex(make(), caption), f"{name}.tex", "application/x-tex")
