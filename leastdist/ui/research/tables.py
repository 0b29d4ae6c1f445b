"""The Tables page."""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from leastdist.research import reruns, table_summary, tables
from leastdist.research.table_proofs import proofs
from leastdist.research.tables import RowCheck
from leastdist.ui.research.run_widgets import run_chart, show_proofs
from leastdist.ui.widgets import as_text, number_table, table_downloads
from leastdist.views.tables import table_cells


def show_tables() -> None:
    st.markdown(
        f"{tables.EXAMPLE} {tables.DIFFERENCES} "
        "A click on a chart's point shows that run in a player, and a row's link opens it in a new tab."
    )
    places = {table: _show_table(table, tables.check_table(table)) for table in tables.CAPTIONS}
    st.caption(as_text(f"{reruns.WHAT_WAS_TRIED} {tables.OCR_NOTE}"))
    # These need the most runs, so they are filled in last.
    for table, place in places.items():
        with place, st.spinner("Trying other line searches"):
            counts = table_summary.of_counts(table)
        place.markdown(counts)


def _show_table(table: str, checks: list[RowCheck]) -> DeltaGenerator:
    """Returns the place for the words about the counts."""
    caption = tables.CAPTIONS[table]
    st.header(caption, anchor=f"table-{table.replace('.', '-')}")
    number_table(pd.DataFrame(table_cells(table)), caption)
    table_downloads(tables.table_frame(table), f"table-{table}", caption)
    picture, words = st.columns(2, gap="large")
    with picture:
        run_chart(tables.count_plot(table), f"counts-{table}", lambda row: checks[row].replay)
    with words:
        st.markdown(table_summary.of_values(table))
        place = st.container()
        show_proofs(proofs(checks), first_open=True)
    return place
