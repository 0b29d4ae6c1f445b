"""What the teaching pages share: their style, their text, and live exhibits."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from leastdist.teaching.exhibit import Drawing, Places
from leastdist.ui.pictures import Drag, pictures
from leastdist.web.bundle import styles


def add_style() -> None:
    st.html(f"<style>{styles('teaching', 'matrix')}</style>")


def block(html: str, look: str = "") -> None:
    """HTML of the project's own. Inside one block on one line, nothing in it is read as Markdown."""
    st.markdown(f'<div class="ld-root ld-text {look}">{html}</div>', unsafe_allow_html=True)


def live(
    draw: Callable[[Places], Drawing], places: Places, key: str, height: int = 420, with_slider: bool = True
) -> None:
    """Draws an exhibit, and keeps `places` up to date as its handles move."""

    def move(moved: Drag) -> None:
        if moved.handle in places:
            # Without the noise of 3 · 0.1, so that equal entries are equal.
            places[moved.handle] = np.array([float(f"{value:.12g}") for value in moved.to])

    drawing = draw(places)
    p = float(places["p"][0]) if with_slider and "p" in places else None
    pictures(drawing.panels, key, move, p=p, words=drawing.words, height=height)
