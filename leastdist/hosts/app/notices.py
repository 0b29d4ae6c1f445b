"""A notice of the views, in one of Streamlit's boxes."""

import streamlit as st

from leastdist.hosts.app.widgets import as_text
from leastdist.views.parts import Notice


def show_notices(*notices: Notice) -> None:
    for notice in notices:
        headline = f"**{notice.headline}** " if notice.headline else ""
        points = "".join(f"\n- {as_text(point)}" for point in notice.points)
        getattr(st, notice.level)(f"{headline}{as_text(notice.text)}".strip() + points)
