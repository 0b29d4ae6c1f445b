"""What the comparison of methods is sent, and what its messages do."""

from dataclasses import dataclass

from leastdist.methods.driver import Progress
from leastdist.player.comparison.recording import record_comparison
from leastdist.player.comparison.runs import ComparedRuns, compare
from leastdist.player.recording import Data
from leastdist.player.session.actions import Action, ChooseMethods, MoveHandle
from leastdist.player.session.contents import Contents
from leastdist.player.session.method_choice import MethodChoice
from leastdist.views.pictures import Drag, Message
from leastdist.views.player import slider_text


@dataclass
class CompareState:
    """The comparison on screen and the contents that it is of; and a method whose run is to be opened."""

    shown: tuple[Contents, ComparedRuns, Data] | None = None
    to_open: str | None = None
    dragging: bool = False

    def receive(self, message: Message) -> Action | None:
        """What is to be done to the page's contents."""
        self.dragging, self.to_open = False, message.get("open")
        if "without" in message:
            return ChooseMethods(MethodChoice(frozenset(message["without"]), int(message["limit"])))
        if "handle" not in message:
            return None
        move = Drag.of(message)
        self.dragging = not move.released
        return MoveHandle(move.handle, move.to, move.gesture)

    def comparison(self, contents: Contents, progress: Progress | None) -> ComparedRuns:
        if not (
            self.shown and _is_same(self.shown[0], contents) and (self.dragging or not self.shown[1].draft)
        ):
            runs = compare(contents.problem, contents.kind, contents.choice, self.dragging, progress)
            self.shown = contents, runs, record_comparison(runs)
        return self.shown[1]

    def data(self, moved: bool, in_address: bool, page_is_behind: bool = False) -> Data:
        """Of the comparison that was last asked for."""
        assert self.shown
        return {
            "comparison": self.shown[2],
            "moved": moved,
            "inAddress": in_address,
            "pageIsBehind": page_is_behind and not self.dragging,
            "p": slider_text(self.shown[0].problem),
        }


def _is_same(one: Contents, other: Contents) -> bool:
    """A release often leaves the problem as the last move had it."""
    same_problem = one.problem is other.problem or (one.token is not None and one.token == other.token)
    return same_problem and one.choice == other.choice
