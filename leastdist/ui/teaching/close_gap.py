"""Close the gap: the student earns both bounds by hand, and then the algorithm plays the same problem."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.teaching.examples import examples_of
from leastdist.teaching.exhibit import Places, paragraphs
from leastdist.teaching.practice.gap import NEEDS, Game, can_play, race
from leastdist.teaching.practice.identity import Identity, identity
from leastdist.ui import workspace
from leastdist.ui.editor import editor
from leastdist.ui.player import current_run, player
from leastdist.ui.teaching.address import (
    drop_from_address,
    keep_numbers_in_address,
    place_from_address,
    restored,
    shows_problem_of_address,
)
from leastdist.ui.teaching.exhibit_widgets import block, live

HANDLES = ("point", "arrow")
IN_ADDRESS = (*HANDLES, "watch")
RULES = {
    Kind.LEAST_ERROR: (
        "Drag the round handle to a point $Ax$ of the cone near $b$. Turn $y$, the square handle, until "
        "its line separates $b$ from the cone and the solid ball is as large as it can be."
    ),
    Kind.LEAST_NORM: (
        "Drag the round handle to a short $x ≥ 0$ with $Ax = b$. Turn $g$, the square handle: its line is "
        "pushed out to the feasible set, and the solid ball grows to meet it."
    ),
    Kind.LEAST_DISTANCE: (
        "Drag the round handle to a short $x$ with $Ax ≥ b$. Turn $g$, the square handle: its line is "
        "pushed out to the feasible set, and the solid ball grows to meet it."
    ),
}


class Board(NamedTuple):
    """The handles of one problem, as they stand and as its game opens."""

    places: Places
    opening: Places


@dataclass
class Games:
    """A board for every problem that was played, and the game that was last on screen.

    `watched` holds the problem whose run was asked for, and those that drags in the player made of it.
    """

    boards: dict[Identity, Board] = field(default_factory=dict)
    watched: set[Identity] = field(default_factory=set)
    latest: tuple[Identity, Game] | None = None

    def open(self, problem: Problem, kind: Kind) -> tuple[Game, Board]:
        key = identity(problem)
        if self.latest is None or self.latest[0] != key:
            self.latest = key, Game.of(problem, kind)
        game = self.latest[1]
        if key not in self.boards:
            opening = game.exhibit().opening()
            self.boards[key] = Board(dict(opening), opening)
        return game, self.boards[key]

    def read_address(self, problem: Problem, kind: Kind) -> None:
        is_played = any(map(workspace.from_address, IN_ADDRESS))
        if not (is_played and can_play(problem, kind) and shows_problem_of_address(kind)):
            return
        if workspace.from_address("watch"):
            self.watched.add(identity(problem))
        game, (places, opening) = self.open(problem, kind)
        places.update({name: place_from_address(name, opening[name], game.step) for name in HANDLES})


def kept_games(problem: Problem, kind: Kind) -> Games:
    """The visitor's games. That of this problem goes into the address."""
    games, key = restored("games", Games, lambda games: games.read_address(problem, kind)), identity(problem)
    if key not in games.watched:
        # Any other new problem opens as a game, so that its answer is not given away.
        was_watching = any(other.kind is kind for other in games.watched)
        is_dragged = was_watching and workspace.page_state(kind).earlier.gesture is not None
        games.watched = games.watched | {key} if is_dragged else set()
    drop_from_address(IN_ADDRESS)
    if games.watched:
        workspace.keep_in_address("watch", "1")
    if board := games.boards.get(key):
        for name in HANDLES:
            keep_numbers_in_address(name, board.places[name], board.opening[name])
    return games


def close_gap(kind: Kind, games: Games) -> None:
    problem, watching = editor(kind), bool(games.watched)
    if not can_play(problem, kind):
        _offer_example(kind)
        return

    def swap() -> None:
        games.watched = set() if watching else {identity(problem)}

    text, button = st.columns([4, 1.15], vertical_alignment="center")
    button.button(
        "My turn" if watching else "Let the algorithm play", on_click=swap, key="swap", width="stretch"
    )
    if not watching:
        game, board = games.open(problem, kind)
        with text:
            block(paragraphs(RULES[kind]))
        live(game.drawing, board.places, f"gap {kind.value}", 400)
        return

    page_run, own_gap = current_run(problem, kind), math.inf
    if identity(problem) in games.boards:
        game, (places, _) = games.open(problem, kind)
        own_gap = game.gap(game.upper(places["point"]), game.lower(places["arrow"]))
    with text:
        run = page_run.run
        block(
            paragraphs(
                race(run["gap"], own_gap) if run.iterates else "There are no iterations to watch here."
            )
        )
    player(page_run, f"gap player {kind.value}", compact=True)


def _offer_example(kind: Kind) -> None:
    def load() -> None:
        workspace.show(examples_of(kind)[0].problem, kind)

    st.info(NEEDS[kind])
    st.button("Play an example instead", on_click=load)
