"""What surrounds every page: navigation, styles, the heading, and errors as messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import streamlit as st

from leastdist.errors import InputError
from leastdist.player.session.state import COMPARE, PAGES
from leastdist.ui import workspace
from leastdist.ui.browser_tab import update_tab
from leastdist.ui.routes import SITE_PAGES, script_of
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import show_error
from leastdist.views.editor import heading
from leastdist.views.pages import ROUTES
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
    st.html(f"<style>{styles('theme', 'player', 'widgets', 'app', 'shell')}</style>")
    space = workspace.workspace()
    if space.awaits_tab:
        st.caption("Fetching your work from this browser…")
        update_tab("waiting")
        st.stop()
    workspace.read_link()
    st.title(_heading(name), anchor=False)
    # The container is always there, so that a message does not move the elements after it.
    with st.container(key="slot-link"):
        if space.link_fault:
            show_error(space.link_fault)
    tab = st.container(key="tab-late")
    try:
        with drawing_a_page():
            yield
    except InputError as error:
        show_error(error)
    with tab:
        update_tab("late")


def _heading(name: str) -> str:
    usual = ROUTES[name].heading
    if name not in PAGES or name == COMPARE:  # whose pictures are headed by their problem
        return usual
    return heading(workspace.page_state().contents, usual)


def _menu() -> Any:
    groups: dict[str, list[Any]] = {}
    for name, route in ROUTES.items():
        groups.setdefault(route.group, []).append(
            st.Page(script_of(name), title=route.menu, default=name == "home")
        )
    # Last, since a link or a switch to a script goes to the first page that has it.
    groups[next(reversed(groups))] += [
        st.Page(script_of(name), title=ROUTES[name].menu, url_path=path, visibility="hidden")
        for path, name in SITE_PAGES.items()
    ]
    return st.navigation(groups, position="top")
