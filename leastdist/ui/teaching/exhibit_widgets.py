"""What the teaching pages share: their style, their text, and live exhibits."""

from collections.abc import Callable

import streamlit as st

from leastdist.teaching.exhibit import Drawing, Places
from leastdist.ui.pictures import pictures
from leastdist.web.bundle import styles


def add_style() -> None:
    st.html(f"<style>{styles('teaching', 'gauge', 'matrix')}</style>")


def block(html: str, look: str = "") -> None:
    """HTML of the project's own. Inside one block on one line, nothing in it is read as Markdown."""
    st.markdown(f'<div class="ld-root ld-text {look}">{html}</div>', unsafe_allow_html=True)


def live(
    draw: Callable[[Places], Drawing], places: Places, key: str, height: int = 420, with_slider: bool = True
) -> None:
    """Draws an exhibit, and keeps `places` up to date as its handles move."""
    drawing = draw(places)
    p = float(places["p"][0]) if with_slider and "p" in places else None
    pictures(drawing.panels, key, lambda drag: drag.move_in(places), p=p, words=drawing.words, height=height)
