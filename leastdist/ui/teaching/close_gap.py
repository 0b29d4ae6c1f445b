"""Close the gap: the student earns both bounds by hand, and then the algorithm plays the same problem."""

import math
from dataclasses import dataclass, field

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.teaching.examples import examples_of
from leastdist.teaching.exhibit import Places, paragraphs
from leastdist.teaching.practice.gap import MAX_LINES, Game, can_play, race
from leastdist.ui import workspace
from leastdist.ui.editor import editor
from leastdist.ui.player import current_run, player
from leastdist.ui.teaching.exhibit_widgets import block, live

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


@dataclass
class GameState:
    """The game on one problem. `watching` says that the algorithm's run is shown in its place."""

    problem: Problem | None = None
    game: Game | None = None
    places: Places = field(default_factory=dict)
    watching: bool = False


def close_gap(kind: Kind) -> None:
    problem = editor(kind)
    if not can_play(problem, kind):
        _offer_example(kind)
        return
    played = workspace.memory("close the gap", GameState)
    if played.problem is not problem:
        played.problem, played.game = problem, None

    def swap() -> None:
        played.watching = not played.watching

    text, button = st.columns([4, 1.15], vertical_alignment="center")
    button.button(
        "My turn" if played.watching else "Let the algorithm play", on_click=swap, key="swap", width="stretch"
    )
    if not played.watching:
        if played.game is None:
            played.game = Game.of(problem, kind)
            played.places = played.game.exhibit().opening()
        with text:
            block(paragraphs(RULES[kind]))
        live(played.game.drawing, played.places, f"gap {kind.value}", 400)
        return

    page_run, game, places = current_run(problem, kind), played.game, played.places
    own_gap = game.gap(game.upper(places["point"]), game.lower(places["arrow"])) if game else math.inf
    with text:
        told = (
            race(page_run.run["gap"], own_gap)
            if page_run.run.iterates
            else "There are no iterations to watch here."
        )
        block(paragraphs(told))
    player(
        page_run,
        f"gap player {kind.value}",
        compact=True,
    )


def _offer_example(kind: Kind) -> None:
    def load() -> None:
        workspace.show(examples_of(kind)[0].problem, kind)

    two, other = ("rows", "columns") if kind is Kind.LEAST_ERROR else ("columns", "rows")
    st.info(f"This game is played in the plane, so A needs 2 {two}, and at most {MAX_LINES} {other}.")
    st.button("Play an example instead", on_click=load)
