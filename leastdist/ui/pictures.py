"""Pictures outside the player."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from leastdist.pictures.marks import Panel, Phase
from leastdist.ui.components import mount
from leastdist.views.pictures import HEIGHT, Drag, pictures_data


def pictures(
    panels: Sequence[Panel],
    key: str,
    on_move: Callable[[Drag], None] | None = None,
    *,
    p: float | None = None,
    words: Sequence[str] = (),
    height: int = HEIGHT,
    k: int = 0,
    phase: Phase = Phase.END,
) -> None:
    """Panels side by side. `on_move` runs before the page's rerun, which then draws what the move led to."""
    if on_move is None:
        panels = [replace(panel, handles=()) for panel in panels]
    data = pictures_data(panels, p, words, height, k, phase)
    mount("Pictures", key, data, on_move and (lambda message: on_move(Drag.of(message))))
