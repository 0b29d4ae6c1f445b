"""What the teaching pages share: their style, their text, live exhibits, and choices kept in the address."""

from collections.abc import Callable, Mapping

import numpy as np
import streamlit as st

from leastdist.teaching.exhibit import Drawing, Places
from leastdist.ui import workspace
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


def choice_in_address(label: str, name: str, options: Mapping[str, str], default: str) -> str:
    """Radio buttons for the part `name` of the address. `options` maps its values to their labels."""
    chosen, key = st.query_params.get(name, default), f"address {name}"
    known = chosen in options
    workspace.set_widget_value(key, chosen if known else default)

    def choose() -> None:
        st.query_params[name] = workspace.widget_value(key)

    st.radio(
        label,
        options,
        format_func=options.__getitem__,
        key=key,
        on_change=choose,
        horizontal=True,
        label_visibility="collapsed",
    )
    with st.container(key=f"slot-{name}"):
        if not known:
            st.warning(f"The link's “{name}” is none of {', '.join(options)}, so this shows {default}.")
    return chosen if known else default
