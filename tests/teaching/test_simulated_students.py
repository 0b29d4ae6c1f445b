"""Simulated students at four and five digits. LEASTDIST_THOROUGH=1 runs all, and -s prints the counts."""

from collections import Counter

import numpy as np
import pytest

from leastdist.model.problem import Kind, Problem
from leastdist.teaching.practice.by_hand import HandRun
from leastdist.teaching.practice.exercises import exercises, problem_of
from tests.library.families import THOROUGH
from tests.teaching.marked import run_of, tally
from tests.teaching.paper import HABITS


def sheets(seeds, count):
    """Both versions, since the first has the exercises that magnify rounding most."""
    runs = [run for kind in Kind for seed in seeds for run in exercises(kind, seed, count, 1 + seed % 2)]
    return [(HandRun(run), problem_of(run)) for run in runs]


def homework(count):
    """Decimals, other shapes and other p."""
    random, found = np.random.default_rng(7), []
    while len(found) < count:
        kind, (m, n) = Kind(1 + len(found) % 3), sorted(random.choice([2, 3, 4], 2, replace=False))
        shape = (m, n) if kind is Kind.LEAST_NORM else (n, m)
        A, b = random.normal(0, 2, shape).round(1), random.normal(0, 6, shape[0]).round(1)
        problem = Problem(A, b, random.choice([1.5, 2.5, 3, 5]), kind)
        if len((run := run_of(problem)).history) > 4:
            found.append((HandRun(run), problem))
    return found


def judged(title, problems, habit, share=1.0, slips=1.0):
    counts, faults = Counter(), []
    for hand_run, problem in problems:
        for digits in (4, 5):
            more, found = tally(hand_run, problem, digits, habit, share, slips)
            counts.update(more)
            for fault in (fault for fault in found if fault[0] in ("ticked", "refused")):
                faults.append((problem, digits, fault))
                print(faults[-1], flush=True)  # a thorough run is long
    print(f"\n{title}, {len(problems)} problems, {HABITS[habit]}: {dict(counts)}")
    assert not faults
    assert counts["slips"] > 10 * len(problems) and counts["named"] >= 0.95 * counts["slips"]
    # Whoever ends the search when both sides agree in four digits can be far from α, and gets a "?".
    assert counts["unsure"] <= (0.1 if habit == "everything" else 0.01) * counts["lines"]


@pytest.mark.parametrize("habit", HABITS)
def test_slips_are_named_and_faithful_lines_are_not_refused(habit):
    seeds = range(10 if habit == "lines" else 2)
    problems = sheets(seeds, 12) if THOROUGH else sheets((0, 1), 2)
    judged("Every line", problems, habit, slips=1.0 if THOROUGH or habit == "lines" else 0.2)


def test_so_they_are_when_half_of_the_lines_are_left_out():
    judged("Half of the lines", sheets(range(2), 12) if THOROUGH else sheets((0, 1), 1), "lines", share=0.5)


def test_so_they_are_on_a_matrix_of_ones_own():
    judged("Own matrices", homework(36 if THOROUGH else 3), "lines")
