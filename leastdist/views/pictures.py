"""Pictures outside the player, and a drag in any picture."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from leastdist.pictures.marks import Panel, Phase
from leastdist.player.recording import Data, pack_panels
from leastdist.teaching.applications.application import tidy
from leastdist.teaching.exhibit import Places, paragraphs

Message = dict[str, Any]

HEIGHT = 420


class Drag(NamedTuple):
    """A handle's new place. The slider for p is the handle "p", with one coordinate."""

    handle: str
    to: list[float]
    gesture: str
    released: bool

    @classmethod
    def of(cls, message: Message) -> "Drag":
        return cls(
            message["handle"],
            [float(value) for value in message["to"]],
            message["gesture"],
            message["released"],
        )

    def move_in(self, places: Places) -> None:
        if self.handle in places:
            places[self.handle] = tidy(np.array(self.to))


def pictures_data(
    panels: Sequence[Panel],
    p: float | None = None,
    words: Sequence[str] = (),
    height: int = HEIGHT,
    k: int = 0,
    phase: Phase = Phase.END,
) -> Data:
    """Giving p adds its slider. `words` go beneath, and are announced when they change."""
    shown = {"height": height, "k": k, "phase": phase, "p": exponent_text(p), "words": paragraphs(*words)}
    return pack_panels(panels) | shown


def exponent_text(p: float | None) -> str | None:
    """p as JavaScript's Number() reads it."""
    return None if p is None else "Infinity" if p == math.inf else repr(p)
