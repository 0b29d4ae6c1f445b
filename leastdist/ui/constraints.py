"""The constraints on x, beneath the grid."""

import streamlit as st

from leastdist.io.write.statement import row_words, unknown_symbol
from leastdist.model.constraint_edits import other_rows
from leastdist.player.session.actions import RemoveRows, Type
from leastdist.player.session.bound_texts import read_entries, shared_entry, with_entry
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import BOUNDS, SUM
from leastdist.ui import workspace
from leastdist.ui.components import Message, mount
from leastdist.ui.fields import show_faults

COLUMNS_AT_A_TIME, MOST_ROWS = 30, 10


def constraint_fields(contents: Contents) -> None:
    kind, names, entries = contents.kind, contents.problem.column_names, contents.shown(BOUNDS)
    key = f"bounds {workspace.page_name(kind)}"

    def receive(message: Message) -> None:
        now = workspace.page_state(kind).contents.shown(BOUNDS)
        for column, entry in message["changes"]:
            now = with_entry(now, column, entry)
        workspace.act(Type(BOUNDS, now), kind)
        if message["sum"] is not None:
            workspace.act(Type(SUM, message["sum"]), kind)

    first_key = f"first of {len(entries)} {key}"
    first = (workspace.widget_value(first_key) or 1) - 1
    faults = read_entries(entries)[1] if BOUNDS in contents.faults else {}
    shared = shared_entry(entries)
    columns = [
        {
            "column": j,
            "symbol": unknown_symbol(j),
            "name": names[j] if names else "",
            "entry": entries[j],
            "faulty": j in faults,
        }
        for j in range(len(entries))[first : first + COLUMNS_AT_A_TIME]
    ]
    every = {
        "column": None,
        "symbol": "All of x",
        "name": "",
        "entry": shared,
        "faulty": bool(shared and faults),
    }
    mount("BoundsEditor", key, {"all": every, "columns": columns, "sum": contents.shown(SUM)}, receive)
    show_faults(contents, BOUNDS, SUM)
    with st.container(key="slot-constraints"):
        if (count := len(entries)) > COLUMNS_AT_A_TIME:
            st.number_input(f"List from column (1 to {count:,})", 1, count, None, key=first_key)
        _further_rows(contents)


def _further_rows(contents: Contents) -> None:
    constraints = contents.problem.constraints
    if not constraints or not (rows := other_rows(constraints)):
        return

    def remove_button(label: str, removed: list[int]) -> None:
        action = RemoveRows(removed), contents.kind
        st.button(label, key=f"{label} {removed[0]}", type="tertiary", on_click=workspace.act, args=action)

    with st.expander(f"Further constraints ({len(rows):,})", expanded=len(rows) <= 3):
        for row in rows[:MOST_ROWS]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(row_words(constraints, row), width="stretch")
                remove_button("Remove", [row])
        if len(rows) > MOST_ROWS:
            st.caption(f"And {len(rows) - MOST_ROWS:,} more, which the problem file lists.")
        if len(rows) > 1:
            remove_button("Remove all", rows)
