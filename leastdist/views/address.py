"""A new visitor's session, and the problem that their address holds."""

from collections.abc import Callable

from leastdist.errors import InputError
from leastdist.io.stored import link
from leastdist.model.problem import Kind, Problem
from leastdist.player.session.contents import Contents
from leastdist.player.session.state import COMPARE, SOLVE, PageState, Session
from leastdist.teaching.compared_examples import COMPARED_EXAMPLES
from leastdist.teaching.examples import OUTLIER, examples_of

TOO_LARGE = "too-large"  # stands in the address for a problem that no link can hold

Parts = Callable[[str], str | None]


def new_session() -> Session:
    own = {COMPARE: COMPARED_EXAMPLES[0].problem, SOLVE: OUTLIER.problem}
    return Session({kind: examples_of(kind)[0].problem for kind in Kind}, own)


def linked_problem(token: str) -> Problem:
    if token == TOO_LARGE:
        raise InputError("The problem was too large for a link, so this is an example. Load your file again.")
    return link.decode(token)


def open_link(session: Session, name: str, problem: Problem, part: Parts) -> int:
    """Returns the step at which the player opens. The problem is open even if another part has a fault."""
    session.open_link(name, problem)
    if pinned := part("pinned"):
        session.open_link(name, problem, link.decode(pinned))
    step = part("step") or "0"
    if not (step.isascii() and step.isdigit() and len(step) < 10):
        raise InputError("The link's step is not a whole number, so the run opens at its start.")
    return int(step)


def address_of(page: PageState) -> dict[str, str | None]:
    return {"problem": page.contents.token or TOO_LARGE, "pinned": page.pinned.token if page.pinned else None}


def share_data(contents: Contents) -> dict[str, object]:
    return {"token": contents.token or TOO_LARGE, "fits": contents.token is not None}
