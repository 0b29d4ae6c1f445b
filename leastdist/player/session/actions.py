"""What a visitor can do on a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from leastdist.model.problem import Kind, Problem


@dataclass(frozen=True)
class Type:
    """Text in one of `fields`; for the grid, all its cells."""

    field: str
    text: Any


@dataclass(frozen=True)
class Load:
    """An example, a file or pasted text. An example for the comparison says which methods to leave out.

    A pasted link has the `step` at which the player is to open.
    """

    problem: Problem
    without: frozenset[str] | None = None
    step: int = 0


@dataclass(frozen=True)
class ChooseKind:
    """On the pages that serve all three problems."""

    kind: Kind


@dataclass(frozen=True)
class TakeFrom:
    """Copy what another page holds. The host then shows this page."""

    page: str


@dataclass(frozen=True)
class RemoveRows:
    """Further constraints, counted through Cx = d and then Gx ≥ h."""

    rows: Sequence[int]


@dataclass(frozen=True)
class Undo:
    pass


@dataclass(frozen=True)
class TogglePin:
    pass


@dataclass(frozen=True)
class DismissWarnings:
    """The reader's guesses have been checked."""


Action = Type | Load | ChooseKind | TakeFrom | RemoveRows | Undo | TogglePin | DismissWarnings
