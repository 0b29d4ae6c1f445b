"""The bridge to the browser: each class of `web/` that a page can mount, as a Streamlit component."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from leastdist.ui.workspace import memory, widget_value
from leastdist.views.pictures import Message
from leastdist.web.bundle import script, to_json

MODULES = {
    "Player": "player/player.js",
    "ComparisonView": "widgets/comparison.js",
    "Pictures": "widgets/pictures.js",
    "LessonPage": "lesson/lesson-page.js",
    "GridEditor": "widgets/grid-editor.js",
    "BoundsEditor": "widgets/bounds-editor.js",
    "RoleGrid": "widgets/role-grid.js",
    "BrowserTab": "widgets/page.js",
    "Share": "widgets/share.js",
    "ChartFooter": "widgets/chart-footer.js",
}


def mount(
    widget: str, key: str, data: dict[str, Any], on_message: Callable[[Message], None] | None = None
) -> None:
    """Draw a widget. Its messages reach `on_message` before the rerun, whose data acknowledges them."""
    answered: dict[str, str] = memory("answered messages", dict)

    def receive() -> None:
        message = (widget_value(key) or {}).get("message")
        if on_message and message and message["id"] != answered.get(key):
            answered[key] = message["id"]
            on_message(message)

    payload = to_json({"answered": answered.get(key), **data}).encode()
    _component(widget)(key=key, data=payload, on_message_change=receive)


@cache
def _component(widget: str) -> Any:
    js = f"{script('hosts/streamlit.js', MODULES[widget])}\nexport default component({widget});"
    return st.components.v2.component(f"leastdist_{widget}", js=js, isolate_styles=False)
