"""A field, a button or a notice, described for whichever host draws it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from leastdist.player.recording import Data


@dataclass(frozen=True)
class Control:
    """`options` maps a list's values to their labels."""

    name: str
    label: str
    type: Literal["text", "lines", "list", "check", "button"]
    value: Any = None
    options: Mapping[str, str] = field(default_factory=dict)
    disabled: bool = False
    help: str = ""
    fault: str = ""

    def data(self) -> Data:
        """In the shape of `Control` in `web/messages.d.ts`."""
        return {**vars(self), "options": list(self.options.items())}


class Notice(NamedTuple):
    """All its texts are plain."""

    level: Literal["success", "info", "warning", "error"]
    text: str
    headline: str = ""
    points: tuple[str, ...] = ()

    def data(self) -> Data:
        return self._asdict()
