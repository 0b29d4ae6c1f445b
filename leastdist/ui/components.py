"""The bridge to the browser: each part of the bundle as a Streamlit component."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from leastdist.player.bundle import SCRIPTS, asset, to_json
from leastdist.ui.workspace import memory, widget_value

Message = dict[str, Any]


def mount(
    part: str, key: str, data: dict[str, Any], on_message: Callable[[Message], None] | None = None
) -> None:
    """Draw a part. Its messages reach `on_message` before the rerun, whose data acknowledges them."""
    answered: dict[str, str] = memory("answered messages", dict)

    def receive() -> None:
        message = (widget_value(key) or {}).get("message")
        if on_message and message and message["id"] != answered.get(key):
            answered[key] = message["id"]
            on_message(message)

    payload = to_json({"answered": answered.get(key), **data}).encode()
    _component(part)(key=key, data=payload, on_message_change=receive)


@cache
def _component(part: str) -> Any:
    js = f"{asset(*SCRIPTS[part], 'streamlit.js')}\nconst Part = {part};"
    return st.components.v2.component(f"leastdist_{part}", js=js, isolate_styles=False)
