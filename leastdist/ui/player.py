"""The player on a page, and what a drag in it leads to."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from leastdist.problem import Kind, Problem
from leastdist.scenes.dragging import dragged
from leastdist.ui.components import Message, mount
from leastdist.ui.pictures import Move, exponent_text
from leastdist.ui.running import Take, take_of
from leastdist.ui.workspace import memory


@dataclass
class Deck:
    """A visitor's latest run. One serves every page, so that a visitor's memory stays bounded."""

    take: Take | None = None
    moved_to: Problem | None = None
    dragging: bool = False
    page_is_behind: bool = False
    settling: bool = False


def current_take(problem: Problem, kind: Kind) -> Take:
    """The run of this problem, computed only if it is not the latest."""
    deck = memory("deck", Deck)
    dragging = deck.dragging and _was_dragged(problem)
    old = deck.take
    if (
        old is None
        or old.problem is not problem
        or old.run.instance.kind is not kind
        or (old.draft and not dragging)
    ):
        deck.take = None
        with st.container(key="slot-progress"):
            deck.take = take_of(problem, kind, dragging)
        return deck.take
    st.container(key="slot-progress")
    return old


def player(
    take: Take,
    key: str,
    on_drag: Callable[[Problem, str], None],
    *,
    pinned: Take | None = None,
    step: int = 0,
    view: str | None = None,
    compact: bool = False,
    in_address: bool = False,
    alone: bool = False,
) -> None:
    """`on_drag` gets the changed problem and the gesture's name, and stores it for the rerun.

    `alone` says that the player is in a fragment, whose first line is `let_page_catch_up()`.
    """
    problem, deck = take.problem, memory("deck", Deck)

    def receive(message: Message) -> None:
        if message.get("settle"):
            deck.settling = True
            return
        move, deck.page_is_behind = Move.of(message), alone
        deck.moved_to, deck.dragging = dragged(problem, move.handle, move.to), not move.released
        on_drag(deck.moved_to, move.gesture)

    # An elliptic norm has no p, and the other families do not reach the slider's ends.
    has_slider = problem.norm_choice is None
    data = {
        "run": take.recording,
        "pinned": pinned and pinned.recording,
        "step": step,
        "view": view,
        "moved": _was_dragged(problem),
        "ahead": alone and deck.page_is_behind and not deck.dragging,
        "compact": compact,
        "inAddress": in_address,
        "p": exponent_text(problem.p) if has_slider else None,
    }
    mount("Player", key, data, receive)


def let_page_catch_up() -> None:
    deck = memory("deck", Deck)
    if deck.settling:
        deck.settling = deck.page_is_behind = False
        st.rerun()


def _was_dragged(problem: Problem) -> bool:
    moved_to = memory("deck", Deck).moved_to
    return moved_to is not None and moved_to.p == problem.p and moved_to.has_numbers_of(problem)
