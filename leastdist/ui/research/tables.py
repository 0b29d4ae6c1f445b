"""The Tables page."""

import streamlit as st

from leastdist.research import tables
from leastdist.research.tables import RowCheck
from leastdist.ui.research.run_widgets import player_link, run_chart, show_proofs, text_table
from leastdist.ui.widgets import table_downloads


def show_tables() -> None:
    st.markdown(
        f"{tables.EXAMPLE} {tables.DIFFERENCES} "
        "A row's link, or a click on a chart's point, opens that run in the player."
    )
    for table, caption in tables.CAPTIONS.items():
        _show_table(table, caption, tables.check_table(table))
    st.caption(tables.OCR_NOTE)


def _show_table(table: str, caption: str, checks: list[RowCheck]) -> None:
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
        st.markdown(tables.summary(table))
        show_proofs(tables.proofs(checks), first_open=True)
