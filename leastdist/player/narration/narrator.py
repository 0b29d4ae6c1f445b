"""What a narrator is: a method's own lines, words, numbers and marks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from leastdist.numerics.arrays import Array
from leastdist.pictures.marks import Panel, Phase
from leastdist.pictures.run import Run
from leastdist.pictures.scenes.path import OwnMarks

SHOWN_ENTRIES = 6  # of a vector in a formula; one more travels, to show that there are more
BOUND_DIGITS = 8


class ListingLine(NamedTuple):
    number: str
    text: str
    nested: bool = False


class StepText(NamedTuple):
    """A slot «name:8» asks for that number of the iteration, with eight digits."""

    line: str
    phase: Phase
    formula: str
    sentence: str


@dataclass(frozen=True, eq=False)
class Narrative:
    """`steps` pairs each numbered step of the run with its iteration k; `numbers[slot][k]` fills a slot."""

    title: str
    listing: list[ListingLine]
    steps: list[tuple[int, StepText]]
    numbers: dict[str, Array]


@dataclass(frozen=True)
class Narrator:
    """Every method's listing has the same lines 1 and 2, which prove the bounds and test the gap.

    listing: the texts of line 0, and of the lines from 3 on, which lead from x_k to x_{k+1}.
    opening: the sentence for line 0.
    move: the steps from x_k to x_{k+1}, in rising phases. The one at TURN arrives there.
    numbers: for the slots of those steps, beside «k», «k+1», «x», «next x», «value» and «next value».
    marks, panel: what it adds to the main pictures, and a small picture of its own.
    columns: the symbol and phase of those numbers that belong in the iteration table.
    """

    listing: Callable[[Run], list[str]]
    opening: Callable[[Run], str]
    move: Callable[[Run, int], list[StepText]]
    numbers: Callable[[Run], dict[str, Array]] = lambda run: {}
    marks: OwnMarks | None = None
    panel: Callable[[Run], Panel] | None = None
    columns: tuple[tuple[str, str, Phase], ...] = ()


def each_rounded(rounded: Callable[[float, int], float], values: Array, digits: int) -> Array:
    return np.array([rounded(value, digits) for value in values.tolist()])


def following(values: Array) -> Array:
    """Row k holds what row k + 1 did."""
    return np.concatenate([values[1:], values[-1:]])
