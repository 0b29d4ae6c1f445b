"""A notice of the views, in one of Streamlit's boxes."""

import streamlit as st

from leastdist.ui.widgets import as_text
from leastdist.views.controls import Notice


def show_notices(*notices: Notice) -> None:
    for level, text, headline, points in notices:
        first = f"{f'**{headline}**' * bool(headline)} {as_text(text)}".strip()
        getattr(st, level)("\n".join([first, *(f"- {as_text(point)}" for point in points)]))
