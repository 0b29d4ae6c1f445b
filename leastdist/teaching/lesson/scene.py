"""What a scene of the lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem
from leastdist.pictures.marks import Phase
from leastdist.pictures.run import Run
from leastdist.player.narration.narrative import narrate
from leastdist.teaching.examples import examples_of
from leastdist.teaching.exhibit import Exhibit


class ExamplePlayer(NamedTuple):
    """The player on an example, opened on one picture at the first step with this phase."""

    kind: Kind
    example: str
    view: str
    phase: Phase

    @property
    def problem(self) -> Problem:
        return example(self.kind, self.example)

    def opening_step(self) -> int:
        steps = narrate(example_run(self.kind, self.example), self.problem.settings.tol).steps
        return next(index for index, (_, text) in enumerate(steps) if text.phase is self.phase)


@dataclass(frozen=True)
class Scene:
    """The answer is computed for the picture as it opens. `symbols` are keys of the glossary."""

    name: str
    topic: str
    title: str
    minutes: int
    picture: Callable[[], Exhibit] | ExamplePlayer
    idea: str
    task: str
    question: str
    answer: Callable[[], str]
    symbols: str


def example(kind: Kind, name: str) -> Problem:
    return next(example.problem for example in examples_of(kind) if example.name == name)


@cache
def example_run(kind: Kind, name: str) -> Run:
    return Run.of(solve_problem(example(kind, name), kind, method="thesis"))
