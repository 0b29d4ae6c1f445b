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
CONTINUED = "continued"  # says that the address goes on after its #, and names the last part that is there

Parts = Callable[[str], str | None]


def new_session() -> Session:
    own = {COMPARE: COMPARED_EXAMPLES[0].problem, SOLVE: OUTLIER.problem}
    return Session({kind: examples_of(kind)[0].problem for kind in Kind}, own)


def linked_problem(token: str) -> Problem | None:
    """Return the problem in an address, or None if it was too large and only the tab can have it."""
    try:
        return None if token == TOO_LARGE else link.decode(token)
    except InputError as error:
        raise InputError(f"{error} The problem on this page is not the link's.") from None


def open_link(session: Session, name: str, problem: Problem | None, part: Parts) -> int:
    """Open an address on a page, and return the step at which the player opens.

    With no `problem`, the page must already hold the large one that the tab kept. The problem is open even if
    another part of the address has a fault.
    """
    if problem is None and session.pages[name].contents.token:
        raise InputError(
            "The problem was too large for a link, and this tab has no copy of it, so this is another one. "
            "Load your file again."
        )
    if problem:
        session.open_link(name, problem)
    if problem and (pinned := part("pinned")):
        session.open_link(name, problem, link.decode(pinned))
    if (last := part(CONTINUED)) and not part(last):
        raise InputError("This link was cut short when it was copied, so only a part of it has opened.")
    step = part("step") or "0"
    if not (step.isascii() and step.isdigit() and len(step) < 10):
        raise InputError("The link's step is not a whole number, so the run opens at its start.")
    return int(step)


def address_of(page: PageState) -> dict[str, str | None]:
    return {"problem": page.contents.token or TOO_LARGE, "pinned": page.pinned.token if page.pinned else None}


def share_data(contents: Contents) -> dict[str, object]:
    return {"token": contents.token or TOO_LARGE, "fits": contents.token is not None}
