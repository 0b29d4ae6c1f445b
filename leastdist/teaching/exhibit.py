"""A live picture outside the player: where its handles are, and what it then shows and says."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from leastdist.io.notation import number, to_html, vector
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.pictures.marks import Panel

# By the key of each handle. The slider for p is the handle "p", with one coordinate.
Places = dict[str, Array]


class Drawing(NamedTuple):
    panels: Sequence[Panel]
    words: Sequence[str]


class Exhibit(NamedTuple):
    draw: Callable[[Places], Drawing]
    start: Mapping[str, Sequence[float] | Array]

    def opening(self) -> Places:
        return {key: np.array(place, dtype=float) for key, place in self.start.items()}


def shown(value: float | Array, digits: int = 4) -> str:
    """A number or a vector for a formula, without the rounding noise in entries that are 0."""
    if np.ndim(value) == 0:
        return number(float(value), digits)
    entries = np.where(np.abs(value) < tolerances.NOISE * np.abs(value).max(), 0, value)
    return vector(entries, digits)


def equals(value: float | Array, digits: int = 4) -> str:
    """The value after its relation: "= 0.5", or "≈ 0.3333" where digits are lost."""
    return f"{'=' if shown(value, digits) == shown(value, 11) else '≈'} {shown(value, digits)}"


def percent(share: float) -> str:
    return f"{number(100 * share, 3 if share >= 0.995 else 2)}%"


def paragraphs(*texts: str) -> str:
    return "".join(f"<p>{to_html(text)}</p>" for text in texts)
