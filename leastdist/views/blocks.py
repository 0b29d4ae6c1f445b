"""A lesson's live pictures: what each kind of block shows, and what can be done to it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from leastdist.errors import InputError
from leastdist.io.read.assembly import assemble
from leastdist.io.read.reader import read_table
from leastdist.methods.driver import Progress
from leastdist.methods.registry import methods
from leastdist.model.constraint_edits import unless_usual
from leastdist.model.instance import instance_for
from leastdist.model.norms import lp_norm
from leastdist.model.problem import Kind, Problem
from leastdist.pictures.dragging import dragged
from leastdist.player.block_text import MAX_NUMBERS, TOO_LARGE
from leastdist.player.recording import Data
from leastdist.player.session.actions import ChooseMethods, MoveHandle
from leastdist.player.session.contents import Contents
from leastdist.player.session.method_choice import ITERATION_LIMITS, MethodChoice
from leastdist.player.session.runs import PageRun, RecentRuns
from leastdist.teaching.applications import sources
from leastdist.teaching.applications.catalogue import APPLICATIONS
from leastdist.teaching.duality import duality_drawing, length_drawing
from leastdist.teaching.exhibit import Drawing, Exhibit, Places
from leastdist.teaching.lesson import run_values
from leastdist.teaching.lesson.block import Block, at_line, one_of
from leastdist.teaching.lesson.exhibits import PICTURES
from leastdist.teaching.lesson.values import Values
from leastdist.teaching.practice.gap import NEEDS, Game, can_play
from leastdist.views.applications import ApplicationState
from leastdist.views.comparison import CompareState
from leastdist.views.controls import Control, Notice
from leastdist.views.pictures import Drag, Message, pictures_data
from leastdist.views.player import PlayerState, player_data, views_of
from leastdist.views.result import reader_notices, unfinished_notices

BACK = Control("back", "← Back to the comparison", "button")


class LiveBlock(ABC):
    """Making one checks its block. `values` are those of the picture as it opens."""

    until: int | None = None

    @abstractmethod
    def shown(self, progress: Progress | None) -> tuple[str, Data]:
        """The name of its widget, and that widget's data."""

    @abstractmethod
    def receive(self, message: Message) -> None: ...

    @abstractmethod
    def values(self) -> Values:
        """To be asked for once it has been shown, before anything has moved."""

    def controls(self) -> list[Control]:
        return []

    def notices(self) -> list[Notice]:
        return []


def read_block(block: Block) -> tuple[Problem, Kind]:
    """The options p and method overrule those of a problem file or a link."""
    if not block.body.strip():
        raise InputError(
            "This block holds no problem. Write A and b in it, as in A = [2 1; 1 2] and b = [3; 1]."
        )
    kind = Kind(int(block.choice("problem", ("1", "2", "3")))) if "problem" in block.options else None
    # With the lines above it blank, the reader counts lines as the lesson does.
    problem = assemble(read_table("\n" * block.line + block.body), kind=kind or Kind.LEAST_ERROR)
    if kind and problem.kind not in (None, kind):
        raise InputError(f"The block says problem={kind.value}, but it holds Problem {problem.kind}.")
    if not (kind := kind or problem.kind):
        raise InputError("Say which problem this is: problem=1, problem=2 or problem=3.")
    if problem.A.size + problem.b.size > MAX_NUMBERS:
        raise InputError(TOO_LARGE)
    method = block.choice("method", methods()) if "method" in block.options else problem.method
    problem = replace(problem, kind=kind, p=block.exponent() or problem.p or 2.0, method=method)
    instance_for(problem, kind)
    return problem, kind


class PlayedRun:
    """A player whose drags change a problem of its own."""

    def __init__(self, problem: Problem, kind: Kind) -> None:
        self.problem, self.kind = problem, kind
        self.state, self.runs = PlayerState(), RecentRuns()
        self.page_run: PageRun | None = None

    def data(
        self, progress: Progress | None, step: int = 0, view: str | None = None, zoom: bool = False
    ) -> Data:
        self.page_run = self.runs.of(self.problem, self.kind, self.state.dragging, [], progress)
        moved = self.state.moved_to is self.problem
        return player_data(self.page_run, moved=moved, step=step, view=view, zoom=zoom, compact=True)

    def receive(self, message: Message) -> None:
        def move(drag: Drag) -> Problem:
            self.problem = dragged(self.problem, drag.handle, drag.to)
            return self.problem

        self.state.receive(message, self.page_run, move)

    def notices(self) -> list[Notice]:
        return [*reader_notices(self.problem), *(unfinished_notices(self.page_run) if self.page_run else [])]


class PlayerBlock(LiveBlock):
    def __init__(self, block: Block) -> None:
        block.allow("problem", "p", "method", "view", "step", "until", "zoom")
        self.player = PlayedRun(*read_block(block))
        self.step, self.until = block.count("step") or 0, block.count("until")
        self.view, self.zoom = block.options.get("view"), block.is_on("zoom")
        if self.until is not None and self.until < self.step:
            raise InputError(f"until={self.until} comes before step={self.step}.")

    def shown(self, progress: Progress | None) -> tuple[str, Data]:
        data = self.player.data(progress, self.step, self.view, self.zoom)
        if self.view and self.player.state.moved_to is None:
            one_of(self.view, views_of(data["run"]), "views of this run")
        return "Player", data

    def receive(self, message: Message) -> None:
        self.player.receive(message)

    def values(self) -> Values:
        assert self.player.page_run
        return run_values.of_run(self.player.page_run.run)

    def notices(self) -> list[Notice]:
        return self.player.notices()


class ComparisonBlock(LiveBlock):
    """A click on a method puts its player in the comparison's place."""

    def __init__(self, block: Block) -> None:
        block.allow("problem", "p", "methods", "limit")
        names = block.options.get("methods", ",".join(methods())).replace(",", " ").split()
        without = methods().keys() - {one_of(name, methods(), "methods") for name in names}
        limit = block.choice("limit", list(map(str, ITERATION_LIMITS))) if "limit" in block.options else None
        choice = MethodChoice(frozenset(without), int(limit or MethodChoice.limit))
        self.contents = self.opening = Contents(*read_block(block), choice=choice)
        self.state = CompareState()
        self.player: PlayedRun | None = None

    def shown(self, progress: Progress | None) -> tuple[str, Data]:
        runs = self.state.comparison(self.contents, progress)
        if (name := self.state.to_open) in runs.runs:
            self.player, self.state.to_open = PlayedRun(runs.problem_for(name), self.contents.kind), None
        if self.player:
            return "Player", self.player.data(progress)
        return "ComparisonView", self.state.data(self.contents is not self.opening, in_address=False)

    def receive(self, message: Message) -> None:
        if message.get("control") == BACK.name:
            self.player = None
        elif self.player:
            if "handle" in message or "nnls" in message:
                self.player.receive(message)
        elif isinstance(action := self.state.receive(message), MoveHandle):
            self.contents = self.contents.with_drag(action.handle, action.to)
        elif isinstance(action, ChooseMethods):
            self.contents = replace(self.contents, choice=action.choice)

    def values(self) -> Values:
        runs = self.state.comparison(self.contents, None)
        solutions = {name: run.solution for name, run in runs.runs.items() if run.solution}
        return run_values.of_comparison(solutions, runs.best)

    def controls(self) -> list[Control]:
        return [BACK] if self.player else []

    def notices(self) -> list[Notice]:
        return self.player.notices() if self.player else reader_notices(self.contents.problem)


class ExhibitBlock(LiveBlock):
    """One whose state is the places of its handles."""

    @abstractmethod
    def exhibit(self) -> Exhibit: ...

    @cached_property
    def _opened(self) -> tuple[Exhibit, Places]:
        exhibit = self.exhibit()
        return exhibit, exhibit.opening()

    def shown(self, progress: Progress | None) -> tuple[str, Data]:
        exhibit, places = self._opened
        panels, words = exhibit.draw(places)
        return "Pictures", pictures_data(panels, float(places["p"][0]) if "p" in places else None, words)

    def receive(self, message: Message) -> None:
        Drag.of(message).move_in(self._opened[1])


class NormsBlock(ExhibitBlock):
    def __init__(self, block: Block) -> None:
        block.allow("p", "v", "w", "dual", body=False)
        self.p, self.has_dual = block.exponent() or 3.0, block.is_on("dual", usual=True)
        self.v, self.w = np.array([1.4, 0.5]) if (v := block.place("v")) is None else v, block.place("w")
        if self.w is not None and not self.has_dual:
            raise InputError("w tries Hölder's inequality, which needs the dual ball. Take out dual=no.")

    def exhibit(self) -> Exhibit:
        def draw(places: Places) -> Drawing:
            norm, v = lp_norm(places["p"][0]), places["v"]
            return duality_drawing(norm, v, places.get("w")) if self.has_dual else length_drawing(norm, v)

        return Exhibit(draw, {"p": [self.p], "v": self.v} | ({} if self.w is None else {"w": self.w}))

    def values(self) -> Values:
        return run_values.of_norms(self.p, self.v)


class GapBlock(ExhibitBlock):
    def __init__(self, block: Block) -> None:
        block.allow("problem", "p", "point", "arrow")
        self.problem, self.kind = read_block(block)
        if not can_play(self.problem, self.kind):
            raise InputError(NEEDS[self.kind])
        if unless_usual(self.problem.constraints, self.kind):
            raise InputError(f"This game takes only the usual constraints: {self.kind.statement}.")
        self.has_point = block.options.get("point") != "none"
        given = {name: block.place(name) for name in ("arrow", "point")[: 1 + self.has_point]}
        self.start = {name: place for name, place in given.items() if place is not None}

    @cached_property
    def game(self) -> Game:
        return Game.of(self.problem, self.kind)

    def exhibit(self) -> Exhibit:
        is_placed = len(self.start) == 1 + self.has_point
        start = dict(self.start if is_placed else self.game.exhibit().start) | self.start
        return Exhibit(self.game.drawing, start if self.has_point else {"arrow": start["arrow"]})

    def values(self) -> Values:
        return run_values.of_game(self.game.solution)

    def notices(self) -> list[Notice]:
        return reader_notices(self.problem)


class PictureBlock(ExhibitBlock):
    def __init__(self, block: Block) -> None:
        block.allow("name", body=False)
        self._exhibit, self._values = PICTURES[block.choice("name", PICTURES)]

    def exhibit(self) -> Exhibit:
        return self._exhibit()

    def values(self) -> Values:
        return self._values()


class ApplicationBlock(LiveBlock):
    def __init__(self, block: Block) -> None:
        application = APPLICATIONS[block.choice("name", APPLICATIONS)]
        block.allow("name", "p", *application.options, body=bool(application.columns))
        options = application.options.items()
        setup = application.opening(
            **{name: block.choice(name, option.values) for name, option in options if name in block.options}
        )
        if block.body.strip():
            setup, _ = sources.with_table(application, setup, "\n" * block.line + block.body)
        self.state = ApplicationState(application, replace(setup, p=block.exponent() or setup.p))

    def shown(self, progress: Progress | None) -> tuple[str, Data]:
        panels, words = self.state.application.drawing(self.state.setup)
        return "Pictures", pictures_data(panels, self.state.setup.p, words)

    def receive(self, message: Message) -> None:
        if "control" in message:
            self.state.use(message["control"], message["value"])
        else:
            self.state.move(Drag.of(message))

    def values(self) -> Values:
        return run_values.of_solution(cache(partial(self.state.application.solution, self.state.setup)))

    def controls(self) -> list[Control]:
        return [*self.state.lists(), *self.state.buttons()]

    def notices(self) -> list[Notice]:
        return self.state.notices()


def live_block(block: Block) -> LiveBlock:
    kinds: dict[str, Callable[[Block], LiveBlock]] = {
        "player": PlayerBlock,
        "comparison": ComparisonBlock,
        "norms": NormsBlock,
        "gap": GapBlock,
        "application": ApplicationBlock,
        "picture": PictureBlock,
    }
    with at_line(block.line):
        return kinds[block.kind](block)
