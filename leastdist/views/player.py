"""What the player is sent, and what its messages do."""

from collections.abc import Callable
from dataclasses import dataclass

from leastdist.methods.driver import Progress
from leastdist.model.problem import Kind, Problem
from leastdist.player.block_text import block_text
from leastdist.player.recording import Data
from leastdist.player.session.runs import PageRun
from leastdist.player.session.state import Session
from leastdist.views.pictures import Drag, Message, exponent_text


@dataclass
class PlayerState:
    """The drag that is under way, or was last. A host that redraws only the player lets its page lag."""

    moved_to: Problem | None = None
    dragging: bool = False
    page_is_behind: bool = False
    settling: bool = False

    def is_dragging(self, problem: Problem) -> bool:
        return self.dragging and self.moved_to is problem

    def run(self, session: Session, problem: Problem, kind: Kind, progress: Progress | None) -> PageRun:
        """The run of this problem, computed only if it is not a recent one."""
        pinned = [page.pinned.problem for page in session.pages.values() if page.pinned]
        return session.runs.of(problem, kind, self.is_dragging(problem), pinned, progress)

    def receive(
        self, message: Message, shown: PageRun | None, move: Callable[[Drag], Problem], lags: bool = False
    ) -> None:
        """`move` makes the change that a drag asks for, and gives the problem that it led to."""
        if message.get("settle"):
            self.settling = True
        elif "nnls" not in message:
            drag = Drag.of(message)
            self.page_is_behind, self.dragging, self.moved_to = lags, not drag.released, move(drag)
        elif shown:
            shown.open_nnls(int(message["nnls"]))


def slider_text(problem: Problem) -> str | None:
    """An elliptic norm has no p, and the other families do not reach the slider's ends."""
    return None if problem.norm_choice else exponent_text(problem.p)


def player_data(
    page_run: PageRun,
    *,
    moved: bool,
    pinned: PageRun | None = None,
    step: int = 0,
    view: str | None = None,
    zoom: bool = False,
    compact: bool = False,
    in_address: bool = False,
    page_is_behind: bool = False,
) -> Data:
    return {
        "run": _with_tab_for(view, page_run.recording),
        "pinned": pinned and pinned.recording,
        "nnls": page_run.nnls,
        "step": step,
        "view": view,
        "zoom": zoom,
        "block": block_text(page_run.problem, page_run.run.instance.kind),
        "moved": moved,
        "pageIsBehind": page_is_behind,
        "compact": compact,
        "inAddress": in_address,
        "p": slider_text(page_run.problem),
    }


def views_of(recording: Data) -> list[str]:
    """The keys that a player can open on."""
    panels = [*(tab["panels"][0] for tab in recording["views"]), *recording["side"]]
    return list(dict.fromkeys(panel["key"] for panel in panels))


def _with_tab_for(view: str | None, recording: Data) -> Data:
    """A compact player shows no small pictures, so one that it opens on needs a tab to come back to."""
    if any(tab["panels"][0]["key"] == view for tab in recording["views"]):
        return recording
    tabs = [{"title": one["title"], "panels": [one]} for one in recording["side"] if one["key"] == view]
    return recording | {"views": recording["views"] + tabs}
