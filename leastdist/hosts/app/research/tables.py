"""The Tables page."""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from leastdist.hosts.app.research.run_widgets import run_chart, show_proofs
from leastdist.hosts.app.widgets import as_text, number_table, table_downloads
from leastdist.research import reruns, table_summary, tables
from leastdist.research.table_proofs import proofs
from leastdist.views.tables import printed_tables_html, table_cells
from leastdist.web.bundle import styles


def show_tables() -> None:
    st.html(f"<style>{styles('tables')}</style>{printed_tables_html()}")
    st.caption(as_text(f"{tables.EXAMPLE} {tables.OCR_NOTE}"))
    st.header("Differences and proofs", anchor="differences")
    st.markdown(
        f"{tables.DIFFERENCES} "
        "A click on a chart's point shows that run in a player, and a row's link opens it in a new tab."
    )
    places = {table: _show_differences(table) for table in tables.CAPTIONS}
    st.caption(as_text(reruns.WHAT_WAS_TRIED))
    # These need the most runs, so they are filled in last.
    for table, place in places.items():
        with place, st.spinner("Trying other line searches"):
            counts = table_summary.of_counts(table)
        place.markdown(counts)


def _show_differences(table: str) -> DeltaGenerator:
    """Draw one table's differences, chart and proofs, and return the place for the words on its counts."""
    caption = tables.CAPTIONS[table]
    checks = tables.check_table(table)
    st.subheader(caption, anchor=f"table-{table.replace('.', '-')}")
    numbers, picture = st.columns(2, gap="large")
    with numbers:
        cells = pd.DataFrame(table_cells(table))
        number_table(cells.filter(regex="^([pδλ]|Δ.*|printed ρ is)$"), caption)
        table_downloads(tables.table_frame(table), f"table-{table}", tables.file_caption(table))
    with picture:
        run_chart(tables.count_plot(table), f"counts-{table}", lambda row: checks[row].replay)
    st.markdown(table_summary.of_values(table))
    place = st.container()
    show_proofs(proofs(checks), first_open=True)
    return place
