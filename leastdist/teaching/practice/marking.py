"""Is this entry right? Hand rounding is accepted, and a slip is named without giving the answer away."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.teaching.exhibit import percent, shown
from leastdist.teaching.practice.by_hand import HandRun, Quantity
from leastdist.teaching.practice.entries import Entry
from leastdist.teaching.practice.questions import symbol
from leastdist.teaching.practice.slips import LOST_SIGN, P_FOR_Q, SLIPS, WRONG_NORM, WRONG_SIGN

BACK = 2  # iterations through which earlier rounding and earlier slips are followed
TRIES = 16
WORKING_DIGITS = 3
HARMLESS = 0.01  # an error of this share is excused whenever rounding can explain it
CARRIED_AT_MOST = 0.1  # beyond this share, rounding is a possible cause but no longer an excuse
MAX_REWORKED = 2000  # entries of A; for more, only the step itself is looked at


class Grade(Enum):
    RIGHT = auto()
    CARRIED = auto()  # right, apart from rounding in earlier steps
    UNSURE = auto()
    FOLLOWS = auto()  # rightly worked from a wrong value
    SLIP = auto()
    WRONG = auto()


class Marking(NamedTuple):
    grade: Grade
    message: str
    slip: str | None = None

    @property
    def accepted(self) -> bool:
        return self.grade in (Grade.RIGHT, Grade.CARRIED)


class Marked(NamedTuple):
    entry: Entry
    marking: Marking


class _Suspect(NamedTuple):
    value: Array
    kind: str
    message: str
    direct: bool


@np.errstate(over="ignore")
def mark(
    hand_run: HandRun, key: Quantity, entry: Entry, earlier: Mapping[Quantity, Marked] | None = None
) -> Marking:
    """`earlier` holds the student's other entries, which are followed through to this one."""
    right, size = hand_run.right(key), hand_run.size(key)
    if _rounds_to(right, entry, size):
        return Marking(Grade.RIGHT, "Right.")
    small = hand_run.instance.A.size <= MAX_REWORKED
    own = {
        k: earlier[k] for k in hand_run.chain(key, BACK) if earlier and small and k in earlier and k != key
    }
    exact = shown(hand_run.tidy(key), 5)
    carried = Marking(
        Grade.CARRIED, f"Right, allowing for rounding in earlier steps. Without any it is ${exact}$."
    )

    good = {k: marked.entry.value for k, marked in own.items() if marked.marking.accepted}
    if good and _rounds_to(hand_run.rework(key, BACK, good), entry, size):
        return carried
    wrong = [k for k in own if k not in good]
    if wrong and _rounds_to(
        hand_run.rework(key, BACK, {k: m.entry.value for k, m in own.items()}), entry, size
    ):
        return Marking(
            Grade.FOLLOWS, f"This follows from your ${symbol(hand_run, wrong[0])}$, so mend that first."
        )

    # The values that were not typed in are taken to have as many digits as those that were.
    digits = min(_digits(e) for e in (entry, *(own[k].entry for k in good)))
    spread = _spread(hand_run, key, WORKING_DIGITS) if small else np.zeros_like(right)
    own_spread = _spread(hand_run, key, digits) if small and digits != WORKING_DIGITS else spread
    share = float(np.abs(entry.value - right).max() / size)
    likely = _rounds_to(right, entry, size, own_spread)
    explained = likely or _rounds_to(right, entry, size, spread)

    for suspect in sorted(
        _suspects(hand_run, key, entry, small), key=lambda s: (not s.direct, _miss(s, entry))
    ):
        if _convicts(suspect, entry, right, spread, explained):
            return Marking(Grade.SLIP, suspect.message, suspect.kind)
    if (likely and share <= CARRIED_AT_MOST) or (explained and share <= HARMLESS):
        return carried
    if (np.abs(entry.value - right) <= entry.places / 2).all():
        return Marking(Grade.UNSURE, "Too few digits to tell. Give at least two significant digits.")
    roughly = share <= 3 * HARMLESS and _rounds_to(right, entry, size, 10 * spread)
    if likely or roughly or (explained and share <= 0.5):
        return Marking(
            Grade.UNSURE,
            f"About {percent(share)} off. Rounding in earlier steps may be the cause: keep more digits, or "
            "enter the values that you worked from.",
        )
    if explained:
        return Marking(Grade.WRONG, "Not yet. This step magnifies rounding, so work with more digits.")
    off = np.flatnonzero(np.abs(entry.value - right) > _allowance(right, entry, size) + HARMLESS * size)
    if len(off) == 1 and right.size > 1:
        return Marking(Grade.WRONG, f"Not yet. Look at entry {off[0] + 1}.")
    return Marking(Grade.WRONG, "Not yet. Check the lines above, or ask for the hint.")


def _convicts(suspect: _Suspect, entry: Entry, right: Array, spread: Array, explained: bool) -> bool:
    """Whether the entry is too close to what the slip gives for that to be chance."""
    size, miss = float(np.abs(suspect.value).max()), np.abs(entry.value - right).max()
    if _rounds_to(suspect.value, entry, size):
        # Where rounding is a rival cause, the digits must agree closely; more so for the many earlier slips.
        odds = 20 if suspect.direct else 300
        return (
            not explained
            or odds * _allowance(suspect.value, entry, size).max() < miss
            or not _miss(suspect, entry)
        )
    near = _rounds_to(suspect.value, entry, size, np.minimum(spread, 3 * HARMLESS * size))
    return near and not explained and (5 if suspect.direct else 30) * _miss(suspect, entry) < miss


def _allowance(value: Array, entry: Entry, size: float) -> Array:
    """One unit in the last digit typed, since some people cut digits off, but two digits at the least."""
    second_digit = _place_of(np.append(value, size), 2)
    typed = np.where(entry.places > 0, entry.places, second_digit / 10)
    return 0.999 * np.minimum(typed, second_digit) + tolerances.WORKED_NOISE * size


def _rounds_to(value: Array, entry: Entry, size: float, slack: Array | float = 0.0) -> bool:
    if not np.isfinite(value).all():
        return False
    return bool((np.abs(entry.value - value) <= _allowance(value, entry, size) + slack).all())


def _place_of(value: Array, digit: int) -> float:
    """The worth of this significant digit of the largest entry."""
    size = float(np.abs(value).max())
    return 10.0 ** (math.floor(math.log10(size)) - digit + 1) if size > tolerances.TINY else 0.0


def _digits(entry: Entry) -> int:
    """The significant digits of the largest entry, from 2 to 5. A whole number or a fraction tells none."""
    last, first = float(entry.places.flat[np.abs(entry.value).argmax()]), _place_of(entry.value, 1)
    if last in (0, 1) or not first:
        return WORKING_DIGITS
    return min(max(round(math.log10(first) - math.log10(last)) + 1, 2), 5)


def _spread(hand_run: HandRun, key: Quantity, digits: int) -> Array:
    """How far the value moves when everything before it is rounded to these digits, found by trying."""
    random, right = np.random.default_rng(0), hand_run.right(key)

    def blur(value: Array) -> Array:
        if not (place := _place_of(value, digits)):
            return value
        inexact = np.abs(value / place - np.round(value / place)) > tolerances.WHOLE_PLACES
        # Some keep significant digits and some keep decimals, so a small value may have a digit less.
        place = max(place, min(10 * place, 10.0**-digits))
        return value + place / 2 * random.choice([-1, 1], np.shape(value)) * inexact

    misses = np.array([np.abs(hand_run.rework(key, BACK, blur=blur) - right) for _ in range(TRIES)])
    # Rounding can leave F without a root. That says nothing about later values, since no one gets that far.
    return np.nan_to_num(misses, nan=float(right) if key.name == "alpha" else 0.0).max(axis=0)


def _suspects(hand_run: HandRun, key: Quantity, entry: Entry, small: bool) -> Iterator[_Suspect]:
    """What each slip would give, made here or a little earlier."""
    right = hand_run.right(key)
    for place in hand_run.chain(key, 1) if small else [key]:
        here = place == key
        opening = "Not yet: " if here else f"This fits a slip further back, in ${symbol(hand_run, place)}$: "
        for slip in SLIPS.get(place.name, []):
            value = hand_run.rework(key, 1, recipes={place: slip.recipe})
            # Some slips change nothing here, such as a full step where no step was taken.
            if np.isfinite(value).all() and not np.allclose(
                value, right, tolerances.SLIP_SHOWS, tolerances.SLIP_FLOOR * np.abs(right).max()
            ):
                yield _Suspect(value, slip.kind, opening + slip.advice, here)
    if (np.sign(right) * np.sign(entry.value) < 0).any():
        yield _Suspect(np.copysign(right, entry.value), LOST_SIGN, f"Not yet: {WRONG_SIGN}", True)
    if small and np.isfinite(value := replace(hand_run, swapped=True).rework(key, BACK)).all():
        yield _Suspect(value, P_FOR_Q, f"Not yet: from the start, {WRONG_NORM}", False)


def _miss(suspect: _Suspect, entry: Entry) -> float:
    return float(np.abs(suspect.value - entry.value).max())
