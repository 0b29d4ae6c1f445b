"""One visitor's session inside Streamlit. The only module that touches `st.session_state`."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from leastdist.errors import InputError
from leastdist.model.problem import Kind, Problem
from leastdist.player.session.actions import Action, ChooseKind, Load, TakeFrom
from leastdist.player.session.contents import Contents
from leastdist.player.session.method_choice import MethodChoice
from leastdist.player.session.state import (
    COMPARE,
    OF_ANY_KIND,
    PAGES,
    PageState,
    Session,
    practice_page,
)
from leastdist.ui.routes import script_of
from leastdist.views.address import CONTINUED, TOO_LARGE, linked_problem, new_session, open_link

T = TypeVar("T")

EARLIER_VALUES = 4  # of a widget, that a slow browser may still be showing


@dataclass
class Workspace:
    """`kind` is the problem that was looked at last, and `address` what this run wants in the address bar.

    `fragment` holds the parts after the address's #, which only the browser sees. While `awaits_tab`, the
    page cannot be drawn until the browser has handed them over, or a problem that was too large for a link.
    """

    session: Session = field(default_factory=new_session)
    route: str = ""
    kind: Kind = Kind.LEAST_ERROR
    address: dict[str, str | None] = field(default_factory=dict)
    opening_step: int = 0
    fragment: dict[str, str] = field(default_factory=dict)
    awaits_tab: bool = False
    link_read: bool = False
    link_fault: str = ""
    is_resumed: bool = False
    widgets_written: dict[str, deque[object]] = field(default_factory=dict)


def memory(key: str, factory: Callable[[], T]) -> T:
    """An object that lasts as long as this visitor stays, across pages."""
    name = f"memory: {key}"
    if name not in st.session_state:
        st.session_state[name] = factory()
    return st.session_state[name]


def widget_value(key: str) -> Any:
    """What a widget holds, for use in its callback."""
    return st.session_state.get(key)


def showing(key: str, value: object) -> dict[str, Any]:
    """The arguments of a widget that is to show this value."""
    # Writing on every run would wipe out half-typed text. But on a new page the widget is a new one.
    written = workspace().widgets_written
    if key not in written or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    given = written.setdefault(key, deque(maxlen=EARLIER_VALUES))
    if not given or given[-1] != value:
        given.append(value)
    # Else a widget that the browser mounts only after a second run comes up blank, and reports that as typed.
    return {"key": key, "persist_state": "page"}


def is_out_of_date(key: str) -> bool:
    """In the callback of a widget outside any fragment: whether the browser only lags behind.

    It sends every widget's value along with a drag, and Streamlit takes an old one for a change.
    """
    run = get_script_run_ctx()
    is_partial = bool(run and run.fragment_ids_this_run)
    return is_partial and widget_value(key) in workspace().widgets_written.get(key, ())


def workspace() -> Workspace:
    return memory("workspace", Workspace)


def session() -> Session:
    return workspace().session


def enter(route: str) -> None:
    space = workspace()
    space.address = {}
    if route != space.route:
        space.route = route
        space.widgets_written = {}
        space.fragment = {}
        space.link_fault = ""
        is_large = not space.link_read and from_address("problem") == TOO_LARGE
        space.awaits_tab = is_large or CONTINUED in st.query_params


def page_name(kind: Kind | None = None) -> str:
    """The session's page on screen. A route with no problem of its own reads that of the problem's page."""
    space = workspace()
    if space.route == "practice":
        return practice_page(kind or space.kind)
    return space.route if space.route in PAGES else (kind or space.kind).function_name


def page_state(kind: Kind | None = None) -> PageState:
    return session().pages[page_name(kind)]


def act(action: Action, kind: Kind | None = None) -> None:
    workspace().link_fault = ""
    session().apply(page_name(kind), action)


def current() -> tuple[Problem, Kind]:
    contents = page_state().contents
    return contents.problem, contents.kind


def problem_for(kind: Kind) -> Problem:
    return page_state(kind).contents.problem


def look_at(kind: Kind) -> Problem:
    if page_state(kind).contents.kind is not kind:
        act(ChooseKind(kind))
    workspace().kind = kind
    return problem_for(kind)


def show(problem: Problem, kind: Kind) -> None:
    """Put a problem on this page."""
    act(Load(problem), kind)


def carry_to(route: str) -> None:
    """Copy what this page holds to another, and go there."""
    kind = workspace().kind = current()[1]
    session().apply(practice_page(kind) if route == "practice" else route, TakeFrom(page_name()))
    st.switch_page(script_of(route))


def open_in_player(problem: Problem, kind: Kind) -> None:
    """Go to the problem's page with this problem. Undo there brings back the one that it held."""
    session().apply(kind.function_name, Load(problem))
    st.switch_page(script_of(kind.function_name))


def keep_in_address(name: str, text: str | None) -> None:
    """To be called on every run. The browser writes it, so that Back does not step through each change."""
    workspace().address[name] = text


def keep_problem_in_address(problem: Problem) -> None:
    keep_in_address("problem", Contents.of(problem, problem.kind or workspace().kind).token or TOO_LARGE)


def from_address(name: str) -> str | None:
    return st.query_params.get(name, workspace().fragment.get(name))


def read_link() -> None:
    """Open the problem in the address bar, once: from then on the address follows the session."""
    space = workspace()
    if space.link_read:
        return
    space.link_read = True
    try:
        if (token := from_address("problem")) is not None:
            _open_problem(token)
        without, limit = from_address("without"), from_address("limit")
        if space.route == COMPARE and (without or limit):
            space.session.open_linked_methods(MethodChoice.from_texts(without, limit))
    except InputError as error:
        space.link_fault = str(error)


def _open_problem(token: str) -> None:
    space = workspace()
    problem = linked_problem(token)
    own_kind = None if space.route in OF_ANY_KIND else PAGES.get(space.route)
    named_kind = {str(kind.value): kind for kind in Kind}.get(from_address("kind") or "")
    large_kinds = (kind for kind in Kind if page_state(kind).contents.token is None)
    problem_kind = problem.kind if problem else next(large_kinds, None)
    space.kind = own_kind or named_kind or problem_kind or space.kind
    space.opening_step = open_link(space.session, page_name(), problem, from_address)


def take_opening_step() -> int:
    space = workspace()
    step, space.opening_step = space.opening_step, 0
    return step
