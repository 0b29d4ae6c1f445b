"""The fields beside the grid, as Streamlit's widgets."""

from typing import Any

import streamlit as st

from leastdist.player.session.actions import Type
from leastdist.player.session.contents import Contents
from leastdist.ui import workspace
from leastdist.ui.widgets import show_error
from leastdist.views.controls import Control
from leastdist.views.editor import Group

WIDGETS: dict[str, Any] = {
    "text": st.text_input,
    "lines": st.text_area,
    "check": st.checkbox,
    "list": st.selectbox,
}


def field(control: Control, contents: Contents) -> None:
    key = f"{control.label} {workspace.page_name(contents.kind)}"

    def submit() -> None:
        if not workspace.is_out_of_date(key):
            workspace.act(Type(control.name, workspace.widget_value(key)), contents.kind)

    choices = (
        {"options": list(control.options), "format_func": control.options.get} if control.options else {}
    )
    WIDGETS[control.type](
        control.label,
        on_change=submit,
        disabled=control.disabled,
        help=control.help or None,
        **workspace.showing(key, control.value),
        **choices,
    )


def field_group(group: Group, contents: Contents) -> None:
    controls, remark = group
    for control in controls:
        field(control, contents)
    if remark:
        st.caption(remark)
    if controls:
        show_faults(contents, *(control.name for control in controls))


def show_faults(contents: Contents, *names: str) -> None:
    with st.container(key=f"slot-fault-{names[0]}"):
        for name in names:
            if name in contents.faults:
                show_error(contents.faults[name])
