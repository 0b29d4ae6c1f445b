import math
import re
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem, Settings
from leastdist.pictures.run import Run
from leastdist.research import printed
from leastdist.teaching.examples import EXAMPLES
from leastdist.teaching.practice.exercises import exercises, problem_of
from leastdist.teaching.practice.sheets import exercise_sheet, solution_sheet, worked_solution
from tests.teaching.paper import run_of

# Sheets that were handed out must stay as they are.
SEED_1 = {
    1: [([[3, -2], [0, -3]], [-2, 3], 3), ([[-3, 0], [0, 2], [3, -3]], [3, -2, 4], 4)],
    2: [([[-3, 2], [0, -2]], [-3, -2], 4), ([[0, 2, -1], [-3, 3, 0]], [-5, 3], 3)],
    3: [([[-2, 1], [-1, -3]], [2, -2], 3), ([[3, 0], [3, 2], [-1, -2]], [-2, 3, -5], 3)],
}


class Text(HTMLParser):
    """The words of a document whose tags all close and that fetches nothing."""

    def __init__(self, html):
        super().__init__()
        self.open, self.words = [], ""
        self.feed(html)
        assert not self.open and not re.search(r"https?:|src=|url\(|@import", html)
        assert not re.search(r"\$|nan|None|[a-z]_[\[k0-9]", self.words)

    def handle_starttag(self, tag, attrs):
        self.open += [] if tag in ("meta", "link", "wbr") else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.words += "" if "style" in self.open else data


@pytest.mark.parametrize("kind", Kind)
def test_a_seed_keeps_its_exercises(kind):
    problems = map(problem_of, exercises(kind, 1, 2))
    assert [(p.A.tolist(), p.b.tolist(), p.p) for p in problems] == SEED_1[kind]


@pytest.mark.parametrize("kind", Kind)
def test_exercises_are_small_whole_distinct_and_long_enough(kind):
    runs = [*exercises(kind, 1, 4), *exercises(kind, 2, 2)]
    assert len({run.instance.A.tobytes() + run.instance.b.tobytes() for run in runs}) == 6
    for problem in map(problem_of, runs):
        numbers = np.append(problem.A, problem.b)
        assert (numbers == numbers.round()).all() and np.abs(numbers).max() <= 5
        again = run_of(problem).solution
        assert again.status == "optimal" and again.iterations >= 3


@pytest.mark.parametrize("kind", Kind)
def test_the_sheet_keeps_the_answers_that_the_solutions_give(kind):
    runs = exercises(kind, 1, 2)
    sheet, solutions = Text(exercise_sheet(runs, 1)).words, Text(solution_sheet(runs, 1)).words
    for number, run in enumerate(runs, 1):
        assert f"Exercise {number}" in sheet
        for value in (f"{run.solution.value:.8g}", f"{run.history[2].value:.6g}"):
            assert value in solutions and value not in sheet


def test_a_worked_solution_holds_the_reference_iterates():
    words = Text(worked_solution(run_of(Problem(printed.A, printed.B, 3, Kind(1))), 1)).words
    assert all(value in words for value in ("0.47267", "1.6566", "0.12379", "0.33372", "1.6826534"))


@pytest.mark.parametrize("example", [e for e in EXAMPLES if (e.problem.p or 0) < 10], ids=lambda e: e.name)
def test_every_example_has_a_worked_solution(example):
    run = run_of(example.problem)
    assert run.solution.message in Text(worked_solution(run, 20, example.problem.norm_choice)).words


def test_runs_that_are_cut_short_large_or_outside_the_thesis_are_worked_too():
    tall = Problem(
        np.vander(np.linspace(0, 1, 30), 3), np.cos(np.arange(30)), 8, Kind(1), Settings(max_iter=60)
    )
    words = Text(worked_solution(run_of(tall))).words
    assert "too large to print" in words and "⋮" in words
    corners = Run.of(solve_problem(replace(tall, p=math.inf), Kind(1)))
    assert "fast solver" in Text(worked_solution(corners)).words
