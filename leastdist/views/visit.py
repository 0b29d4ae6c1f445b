"""What one visitor's views share, and what they may know of their host."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import quote, urlencode

from leastdist.methods.driver import Progress
from leastdist.model.problem import Kind
from leastdist.player.session.actions import Action
from leastdist.player.session.state import COMPARE, SOLVE, Session, practice_page
from leastdist.teaching.compared_examples import COMPARED_EXAMPLES
from leastdist.teaching.examples import OUTLIER, examples_of
from leastdist.views.address import TOO_LARGE
from leastdist.views.pages import ROUTES

T = TypeVar("T")


@dataclass(frozen=True)
class Host:
    """The pages that there are, the ending of their addresses, and a site's lessons by their pages.

    `let_others_run` is called between the iterations of a run, for a host that has other visitors.
    """

    pages: Collection[str] = tuple(ROUTES)
    ending: str = ""
    lessons: Mapping[str, str] = field(default_factory=dict)
    let_others_run: Callable[[], None] = lambda: None


def new_session() -> Session:
    own = {COMPARE: COMPARED_EXAMPLES[0].problem, SOLVE: OUTLIER.problem}
    return Session({kind: examples_of(kind)[0].problem for kind in Kind}, own)


@dataclass
class Visit:
    """`kind` is the problem that was looked at last, and `progress` is for any run that may be slow.

    While `is_dragging`, a run may be cut short, and whatever is beneath the picture need not be drawn.
    """

    host: Host = field(default_factory=Host)
    session: Session = field(default_factory=new_session)
    kind: Kind = Kind.LEAST_ERROR
    progress: Progress | None = None
    is_dragging: bool = False
    remembered: dict[str, Any] = field(default_factory=dict)

    def memory(self, key: str, factory: Callable[[], T]) -> T:
        """Return an object that lasts as long as this visit, across pages."""
        if key not in self.remembered:
            self.remembered[key] = factory()
        return self.remembered[key]

    def link(self, page: str, **parts: str | int | None) -> str:
        """Return the address of a page, relative to the others."""
        query = urlencode({name: text for name, text in parts.items() if text})
        return f"{quote(page)}{self.host.ending}" + (f"?{query}" if query else "")

    def carry(self, action: Action, page: str, kind: Kind, step: int = 0) -> str:
        """Give another page a problem of this kind, and return its link. Undo there takes that back."""
        name = {"practice": practice_page(kind), "experiments": kind.function_name}.get(page, page)
        target = self.session.pages[name]
        before = target.contents
        contents = self.session.apply(name, action).contents
        target.replaced = before
        named_kind = None if name == page else kind.value
        return self.link(page, problem=contents.token or TOO_LARGE, kind=named_kind, step=step)
