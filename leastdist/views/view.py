"""What every view is: it gives what to draw, takes messages, and reads and writes its address."""

import base64
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from leastdist.views.files import File
from leastdist.views.parts import Drawn, Scoped
from leastdist.views.visit import Visit

Message = dict[str, Any]
Address = dict[str, str | None]  # None for a part that is left out


class Go(NamedTuple):
    """The answer to a message that leads to another page."""

    link: str


@dataclass(eq=False)
class Upload:
    name: str
    content: bytes

    @classmethod
    def of(cls, message: Message) -> "Upload":
        """Return the file in the message of a file field."""
        return cls(message["value"], base64.b64decode(message["content"]))


class View(ABC):
    """A page, or a part of one. It owns its state, and knows nothing of the host that shows it."""

    # A change in one of these parts of the address is a step for the browser's Back button.
    steps_back_by: tuple[str, ...] = ()

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.children: dict[str, View] = {}

    @abstractmethod
    def draw(self) -> Iterable[Drawn]:
        """Return what is on screen. Whatever may be slow belongs in a `Later`."""

    def receive(self, name: str, message: Message) -> Go | None:
        """Act on a message from the part that has this name."""
        return None

    def address(self) -> Address:
        """Return all the parts of the address that this view decides."""
        return {}

    def read_address(self, parts: Mapping[str, str]) -> None:  # noqa: B027
        """Show what an address holds. Raise InputError for a part that cannot be used."""

    def heading(self, usual: str) -> str:
        return usual

    def files(self) -> list[File]:
        """Return the files that its download buttons give."""
        return []

    def recorded_choices(self) -> list[tuple[str, str]]:
        """Return the names and values of the choices that a published site can show without Python."""
        return []

    def deliver(self, path: str, message: Message) -> Go | File | None:
        """Pass a message to the view that drew its part. One from a part that has gone does nothing."""
        scope, is_nested, rest = path.partition("/")
        if is_nested:
            return self.children[scope].deliver(rest, message) if scope in self.children else None
        if message.get("download"):
            return next((file for file in self.files() if file.label == path), None)
        return self.receive(path, message)

    def child(self, scope: str) -> Scoped:
        """Return one of `children`, drawn."""
        return Scoped(scope, list(self.children[scope].draw()))
