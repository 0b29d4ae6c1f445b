"""What an application is: data that pose a problem, and a picture of its answer."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.method import THESIS_NAME
from leastdist.methods.optimal_face import other_optimum
from leastdist.methods.solve import solve_problem
from leastdist.methods.thesis.method import THESIS
from leastdist.model.instance import instance_for
from leastdist.model.problem import Kind, Problem
from leastdist.numerics.arrays import Array
from leastdist.pictures.marks import Panel
from leastdist.teaching.exhibit import Drawing

TIME_LIMIT = 2.0  # seconds
WATCHABLE = 300  # iterations of the thesis method
NOT_UNIQUE = "The optimum is not unique: others are just as good as the one that is drawn."


@dataclass(frozen=True, eq=False)
class Setup:
    """All that a visitor can change. `points` has one to a row, and `last` is the row moved or added last.

    `is_own` says that the points were read from a visitor's table, and `warnings` are the reader's.
    `headings` are those of the table's columns but the last, if it has any.
    """

    p: float
    points: Array
    choices: Mapping[str, str] = field(default_factory=dict)
    last: int = -1
    is_own: bool = False
    warnings: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()


class Option(NamedTuple):
    """`values` maps what an address holds to what a list shows. One that `makes_points` replaces them."""

    label: str
    values: Mapping[str, str]
    usual: str
    makes_points: bool = False


class Editing(NamedTuple):
    """How points come and go: a new one for each button's label, and whether one may be spared."""

    noun: str
    additions: Mapping[str, Callable[[Array], Array]]
    can_spare: Callable[[Array, int], bool]
    most: int


@dataclass(frozen=True, eq=False)
class Application:
    """Texts are in the markup of `io.notation`. A handle's key is the number of its row of the points.

    moral: what it shows, in a few plain words. `telling_panel` is the place of the panel that shows it best.
    start: the opening points for some choices.
    accept: points from a table or a link as the application keeps them. It raises InputError for bad ones.
    move: the points after one of them is dragged to a place.
    draw: is given only a solution that has an x or a proof that there is none.
    columns: what a visitor's own table holds, where one can be used.
    """

    name: str
    title: str
    moral: str
    statement: Sequence[str]
    kind: Callable[[Setup], Kind]
    p: float
    start: Callable[[Mapping[str, str]], Array]
    accept: Callable[[Array], Array]
    move: Callable[[Array, int, Array], Array]
    pose: Callable[[Setup], Problem]
    draw: Callable[[Setup, CertifiedSolution], Drawing]
    options: Mapping[str, Option] = field(default_factory=dict)
    editing: Editing | None = None
    columns: str = ""
    telling_panel: int = 0

    def opening(self, **choices: str) -> Setup:
        choices = {name: option.usual for name, option in self.options.items()} | choices
        return Setup(self.p, self.start(choices), choices)

    def chosen(self, setup: Setup, name: str, value: str) -> Setup:
        choices = {**setup.choices, name: value}
        if self.options[name].makes_points:
            return Setup(setup.p, self.start(choices), choices)
        return replace(setup, choices=choices)

    def dragged(self, setup: Setup, handle: str, to: Sequence[float]) -> Setup:
        """The slider for p is the handle "p". A move that comes after its point has gone does nothing."""
        if handle == "p":
            return replace(setup, p=to[0])
        if (row := int(handle)) >= len(setup.points):
            return setup
        return replace(setup, points=self.move(setup.points, row, tidy(np.array(to, dtype=float))), last=row)

    def can_add(self, setup: Setup) -> bool:
        return bool(self.editing and len(setup.points) < self.editing.most)

    def added(self, setup: Setup, label: str) -> Setup:
        if not (self.editing and self.can_add(setup)):
            return setup
        point = tidy(self.editing.additions[label](setup.points))
        return replace(setup, points=np.vstack([setup.points, point]), last=-1)

    def can_remove(self, setup: Setup) -> bool:
        return bool(self.editing and self.editing.can_spare(setup.points, setup.last))

    def removed(self, setup: Setup) -> Setup:
        if not (self.editing and self.can_remove(setup)):
            return setup
        points = np.delete(setup.points, setup.last, axis=0)
        spare = (row for row in range(-1, -len(points) - 1, -1) if self.editing.can_spare(points, row))
        return replace(setup, points=points, last=next(spare, -1))

    def problem(self, setup: Setup) -> Problem:
        warnings = setup.warnings
        return replace(self.pose(setup), p=setup.p, kind=self.kind(setup), notes=warnings, warnings=warnings)

    def problem_to_watch(self, setup: Setup) -> Problem:
        """With the thesis's method if that applies and soon ends, and else the interior-point method."""
        problem, kind = self.problem(setup), self.kind(setup)
        if THESIS.refusal(instance_for(problem, kind)) is None:
            trial = solve_problem(problem, kind, method=THESIS_NAME, max_iter=WATCHABLE)
            if trial.status in (Status.OPTIMAL, Status.INFEASIBLE):
                return problem
        return replace(problem, method="interior")

    def solution(self, setup: Setup) -> CertifiedSolution:
        return solve_problem(self.problem(setup), self.kind(setup), time_limit=TIME_LIMIT)

    def drawing(self, setup: Setup) -> Drawing:
        return self.drawing_of(setup, self.solution(setup))

    def thumbnail(self) -> Panel:
        """The opening picture, with nothing to read or to drag."""
        panel = self.drawing(self.opening()).panels[self.telling_panel]
        marks = [replace(mark, label="") for mark in panel.marks]
        return replace(panel, marks=marks, handles=(), axis_names=(), bare_x=True)

    def drawing_of(self, setup: Setup, solution: CertifiedSolution) -> Drawing:
        """An application's words speak of the optimum, so without a proof the solver's take their place."""
        if solution.status in (Status.OPTIMAL, Status.INFEASIBLE):
            panels, words = self.draw(setup, solution)
        else:
            found = solution.x is not None and solution.value < math.inf
            x = solution.x if found else np.zeros(len(self.pose(setup).A.T))
            panels, _ = self.draw(setup, replace(solution, x=x))
            shows = "the best x that was found" if found else "x = 0"
            words = [f"Not proved optimal: the picture shows {shows}. {solution.message}"]
        if other_optimum(solution) is not None:
            words = [f"{words[0]} {NOT_UNIQUE}", *words[1:]]
        return Drawing(panels, [*words, *([f"Caveat: {solution.caveat}"] if solution.caveat else [])])


def tidy(values: Array) -> Array:
    """Without the rounding noise of 3 · 0.1, which would show in Solve's grid."""
    return np.array([float(f"{value:.12g}") + 0.0 for value in values])
