"""Named ways to vary the step fraction λ with k, which files and links can hold."""

from collections.abc import Callable
from typing import NamedTuple


class Schedule(NamedTuple):
    fraction: Callable[[int], float]
    description: str


# Each stays in a compact part of (0, 1), as Theorem 1.9 asks.
SCHEDULES = {
    "rising": Schedule(lambda k: 0.9 - 0.4 / (k + 1), "0.9 − 0.4/(k + 1)"),
    "falling": Schedule(lambda k: 0.5 + 0.4 / (k + 1), "0.5 + 0.4/(k + 1)"),
    "alternating": Schedule(lambda k: 0.9 if k % 2 else 0.3, "0.3 and 0.9 in turn"),
}
