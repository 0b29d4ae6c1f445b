"""The constraints on x, beneath the grid."""

import streamlit as st

from leastdist.player.session.actions import RemoveRows
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import BOUNDS, SUM
from leastdist.ui import workspace
from leastdist.ui.components import mount
from leastdist.ui.fields import show_faults
from leastdist.views.editor import COLUMNS_AT_A_TIME, bounds_actions, bounds_data, further_rows
from leastdist.views.pictures import Message


def constraint_fields(contents: Contents) -> None:
    kind, count = contents.kind, len(contents.problem.A.T)
    key = f"bounds {workspace.page_name(kind)}"

    def receive(message: Message) -> None:
        for action in bounds_actions(workspace.page_state(kind).contents, message):
            workspace.act(action, kind)

    first_key = f"first of {count} {key}"
    mount("BoundsEditor", key, bounds_data(contents, (workspace.widget_value(first_key) or 1) - 1), receive)
    show_faults(contents, BOUNDS, SUM)
    with st.container(key="slot-constraints"):
        if count > COLUMNS_AT_A_TIME:
            st.number_input(f"List from column (1 to {count:,})", 1, count, None, key=first_key)
        _further_rows(contents)


def _further_rows(contents: Contents) -> None:
    rows, words, rest = further_rows(contents)
    if not rows:
        return

    def remove_button(label: str, removed: list[int]) -> None:
        action = RemoveRows(removed), contents.kind
        st.button(label, key=f"{label} {removed[0]}", type="tertiary", on_click=workspace.act, args=action)

    with st.expander(f"Further constraints ({len(rows):,})", expanded=len(rows) <= 3):
        for row, text in zip(rows, words, strict=False):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(text, width="stretch")
                remove_button("Remove", [row])
        if rest:
            st.caption(rest)
        if len(rows) > 1:
            remove_button("Remove all", rows)
