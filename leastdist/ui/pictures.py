"""Pictures outside the player."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from leastdist.pictures.marks import Panel, Phase
from leastdist.player.recording import pack_panels
from leastdist.teaching.exhibit import paragraphs
from leastdist.ui.components import Message, mount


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


def pictures(
    panels: Sequence[Panel],
    key: str,
    on_move: Callable[[Drag], None] | None = None,
    *,
    p: float | None = None,
    words: Sequence[str] = (),
    height: int = 420,
    k: int = 0,
    phase: Phase = Phase.END,
) -> None:
    """Panels side by side. Giving p adds its slider. `words` go beneath, and are announced when they change.

    `on_move` runs before the page's rerun, so the page then draws what the move led to.
    """
    if on_move is None:
        panels = [replace(panel, handles=()) for panel in panels]
    data = {"height": height, "k": k, "phase": phase, "p": exponent_text(p)}
    data["words"] = paragraphs(*words)
    mount("Pictures", key, {**pack_panels(panels), **data}, on_move and (lambda m: on_move(Drag.of(m))))


def exponent_text(p: float | None) -> str | None:
    """p as JavaScript's Number() reads it."""
    return None if p is None else "Infinity" if p == math.inf else repr(p)
