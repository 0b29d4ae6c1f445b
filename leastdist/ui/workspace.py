"""What one visitor has open. The only module that touches `st.session_state`."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from leastdist.errors import InputError
from leastdist.io.stored import link
from leastdist.model.problem import Kind, Problem
from leastdist.teaching.examples import example_like, examples_of
from leastdist.ui.routes import script_of

T = TypeVar("T")

TOO_LARGE = "too-large"  # stands in the address for a problem that no link can hold
UNDO_DEPTH = 50
UNDO_ENTRIES = 2_000_000


@dataclass
class Workspace:
    """A problem for each page. A visitor's own numbers go to every page; an example stays on its own."""

    problems: dict[Kind, Problem] = field(
        default_factory=lambda: {k: examples_of(k)[0].problem for k in Kind}
    )
    kind: Kind = Kind.LEAST_ERROR
    earlier: deque[dict[Kind, Problem]] = field(default_factory=lambda: deque(maxlen=UNDO_DEPTH))
    gesture: str | None = None
    opening_step: int = 0
    link_read: bool = False
    page: str = ""
    widgets_written: set[str] = field(default_factory=set)


def memory(key: str, factory: Callable[[], T]) -> T:
    """An object that lasts as long as this visitor stays, across pages."""
    name = f"memory: {key}"
    if name not in st.session_state:
        st.session_state[name] = factory()
    return st.session_state[name]


def widget_value(key: str) -> Any:
    """What a widget holds, for use in its callback."""
    return st.session_state.get(key)


def set_widget_value(key: str, value: object) -> None:
    """Decide what a widget shows, before it is drawn."""
    # Writing on every run would wipe out half-typed text. But on a new page the widget is a new one.
    written = _workspace().widgets_written
    if key not in written or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
        written.add(key)


def enter(page: str) -> None:
    space = _workspace()
    if page != space.page:
        space.page, space.widgets_written = page, set()


def current() -> tuple[Problem, Kind]:
    """The problem that the visitor looked at last."""
    space = _workspace()
    return space.problems[space.kind], space.kind


def problem_for(kind: Kind) -> Problem:
    return _workspace().problems[kind]


def look_at(kind: Kind) -> Problem:
    _workspace().kind = kind
    return problem_for(kind)


def show(problem: Problem, kind: Kind) -> None:
    """Put a problem on one page."""
    _store({kind: problem})


def bring(problem: Problem, kind: Kind) -> None:
    """Put the visitor's own problem on every page."""
    if problem.p is None:
        problem = replace(problem, p=problem_for(kind).p)
    # A norm other than l_p fits the vectors of one problem only.
    _store({other: problem if other is kind else replace(problem, norm_choice=None) for other in Kind})


def amend(problem: Problem, kind: Kind, gesture: str | None = None) -> None:
    """Change this page's problem, and with it the pages that share its numbers. One gesture is one undo."""
    before = problem_for(kind)
    sharing = [other for other in Kind if other is not kind and problem_for(other).has_numbers_of(before)]
    others = {other: replace(problem, norm_choice=problem_for(other).norm_choice) for other in sharing}
    _store({kind: problem, **others}, gesture)


def can_undo() -> bool:
    return bool(_workspace().earlier)


def undo() -> None:
    space = _workspace()
    if space.earlier:
        space.problems, space.gesture = space.earlier.pop(), None


def open_in_player(problem: Problem, kind: Kind) -> None:
    show(problem, kind)
    st.switch_page(script_of(kind.function_name))


def read_link(page_kind: Kind | None) -> None:
    """Open the problem in the address bar, once: from then on the address follows the workspace."""
    space = _workspace()
    token, already_read = st.query_params.get("problem"), space.link_read
    space.link_read = True
    if already_read or token is None:
        return
    if token == TOO_LARGE:
        raise InputError("The problem was too large for a link, so this is an example. Load your file again.")
    problem = link.decode(token)
    space.kind = kind = page_kind or problem.kind or space.kind
    if problem.p is not None and example_like(problem, kind):
        show(problem, kind)
    else:
        bring(problem, kind)
    space.earlier.clear()
    step = st.query_params.get("step", "0")
    if not (step.isascii() and step.isdigit() and len(step) < 10):
        raise InputError("The link's step is not a whole number, so the run opens at its start.")
    space.opening_step = int(step)


def take_opening_step() -> int:
    space = _workspace()
    step, space.opening_step = space.opening_step, 0
    return step


def _workspace() -> Workspace:
    return memory("workspace", Workspace)


def _store(changes: dict[Kind, Problem], gesture: str | None = None) -> None:
    space = _workspace()
    if gesture is None or gesture != space.gesture:
        space.earlier.append(space.problems)
    space.problems = {**space.problems, **{kind: replace(new, kind=kind) for kind, new in changes.items()}}
    space.gesture = gesture
    while len(space.earlier) > 1 and _entries(space.earlier) > UNDO_ENTRIES:
        space.earlier.popleft()


def _entries(states: deque[dict[Kind, Problem]]) -> int:
    return sum(problem.A.size for state in states for problem in state.values())
