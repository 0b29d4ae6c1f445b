"""What was typed, kept until it can be read. The problem itself is always one that could be read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from leastdist.errors import InputError
from leastdist.model.problem import Kind
from leastdist.ui.widgets import show_error
from leastdist.ui.workspace import memory


@dataclass
class Drafts:
    """By the name of a field: the text that was refused, and why."""

    texts: dict[str, Any] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)

    def submit(self, name: str, text: Any, accept: Callable[[Any], None]) -> None:
        try:
            accept(text)
        except InputError as error:
            self.texts[name], self.faults[name] = text, str(error)
        else:
            self.drop(name)

    def drop(self, name: str) -> None:
        self.texts.pop(name, None)
        self.faults.pop(name, None)

    def show_faults(self) -> None:
        for fault in self.faults.values():
            show_error(f"{fault} Until that is mended, this page shows the problem as it was before.")


def drafts_for(kind: Kind) -> Drafts:
    return _all_drafts().setdefault(kind, Drafts())


def forget_drafts() -> bool:
    """Whether there was anything to forget."""
    had_faults = any(drafts.faults for drafts in _all_drafts().values())
    _all_drafts().clear()
    return had_faults


def _all_drafts() -> dict[Kind, Drafts]:
    return memory("drafts", dict)
