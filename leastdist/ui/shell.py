"""What surrounds every page: navigation, styles, the heading, and errors as messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import streamlit as st

from leastdist.errors import InputError
from leastdist.model.problem import Kind
from leastdist.ui import workspace
from leastdist.ui.routes import ROUTES, script_of
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import show_error
from leastdist.web.bundle import styles

_navigated = ContextVar("navigated", default=False)


def navigate() -> None:
    _run(_menu())


def _run(chosen: Any) -> None:
    token = _navigated.set(True)
    try:
        chosen.run()
    finally:
        _navigated.reset(token)


@contextmanager
def page(name: str) -> Iterator[None]:
    route = ROUTES[name]
    st.set_page_config(f"{route.menu} · leastdist", layout="wide")
    # Streamlit skips app.py when the first visit to a server is a deep link. The page then starts again
    # from the menu, or its widgets would have other identities on the next run and lose the first click.
    if not _navigated.get() and (chosen := _menu()).title == route.menu:
        _run(chosen)
        st.stop()
    workspace.enter(name)
    st.html(f"<style>{styles('theme', 'player', 'app')}</style>")
    st.title(route.heading, anchor=False)
    # The container is always there, so that a message does not move the elements after it.
    with st.container(key="slot-link"):
        try:
            workspace.read_link(next((kind for kind in Kind if kind.function_name == name), None))
        except InputError as error:
            show_error(error)
    try:
        with drawing_a_page():
            yield
    except InputError as error:
        show_error(error)


def _menu() -> Any:
    pages = [
        st.Page(script_of(name), title=route.menu, default=name == "home") for name, route in ROUTES.items()
    ]
    return st.navigation(pages, position="top")
