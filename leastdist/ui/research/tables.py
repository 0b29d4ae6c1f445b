"""The Tables page."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from leastdist.research import reruns, table_summary, tables
from leastdist.research.table_proofs import proofs
from leastdist.research.tables import RowCheck
from leastdist.ui.research.run_widgets import player_link, run_chart, show_proofs, text_table
from leastdist.ui.widgets import as_text, table_downloads


def show_tables() -> None:
    st.markdown(
        f"{tables.EXAMPLE} {tables.DIFFERENCES} "
        "A row's link, or a click on a chart's point, opens that run in the player."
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
    frame = tables.table_frame(table)
    cells, first = frame.copy(), frame.columns[0]
    cells[first] = [player_link(check.replay) for check in checks]
    beaten = [not check.rho_is_optimal for check in checks]
    for name in ("ρ printed", "printed ρ is"):
        cells.loc[beaten, name] = ":red-background[**" + cells[name].str.replace(" ", "\u00a0") + "**]"
    text_table(cells)
    table_downloads(frame, f"table-{table}", caption)
    picture, words = st.columns(2, gap="large")
    with picture:
        run_chart(tables.count_plot(table), f"counts-{table}", lambda row: checks[row].replay)
    with words:
        st.markdown(table_summary.of_values(table))
        place = st.container()
        show_proofs(proofs(checks), first_open=True)
    return place
