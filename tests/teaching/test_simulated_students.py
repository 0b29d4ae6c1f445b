"""Simulated students at four and five digits. LEASTDIST_THOROUGH=1 runs all, and -s prints the counts."""

import random
from collections import Counter

import numpy as np
import pytest

from leastdist.model.problem import Kind, Problem
from leastdist.teaching.practice.by_hand import HandRun, Quantity
from leastdist.teaching.practice.exercises import exercises, problem_of
from leastdist.teaching.practice.marking import Grade
from tests.library.families import THOROUGH
from tests.teaching.marked import marked, run_of, tally
from tests.teaching.paper import HABITS, Student, briefly, typed


def sheets(seeds, count):
    """Both versions, since the first has the exercises that magnify rounding most."""
    runs = [run for kind in Kind for seed in seeds for run in exercises(kind, seed, count, 1 + seed % 2)]
    return [(HandRun(run), problem_of(run)) for run in runs]


def homework(count):
    """Decimals, other shapes and other p."""
    rng, found = np.random.default_rng(7), []
    while len(found) < count:
        kind, (m, n) = Kind(1 + len(found) % 3), sorted(rng.choice([2, 3, 4], 2, replace=False))
        shape = (m, n) if kind is Kind.LEAST_NORM else (n, m)
        A, b = rng.normal(0, 2, shape).round(1), rng.normal(0, 6, shape[0]).round(1)
        problem = Problem(A, b, rng.choice([1.5, 2.5, 3, 5]), kind)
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
def test_each_student_is_marked_fairly_on_one_exercise(habit):
    judged("One exercise", sheets((1,), 1)[:1], habit, slips=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("habit", HABITS)
def test_slips_are_named_and_faithful_lines_are_not_refused(habit):
    seeds = range(10 if habit == "lines" else 2)
    problems = sheets(seeds, 12) if THOROUGH else sheets((0, 1), 2)
    judged("Every line", problems, habit, slips=1.0 if THOROUGH or habit == "lines" else 0.2)


@pytest.mark.slow
def test_so_they_are_when_half_of_the_lines_are_left_out():
    judged("Half of the lines", sheets(range(2), 12) if THOROUGH else sheets((0, 1), 1), "lines", share=0.5)


@pytest.mark.slow
def test_so_they_are_on_a_matrix_of_ones_own():
    judged("Own matrices", homework(36 if THOROUGH else 3), "lines")


def hurried(hand_run, problem, digits, share):
    """Count the marks of a student who enters every short line, and only a share of the others.

    Each line is first tried 8% too large or too small, unless that leaves it near the exact value.
    """
    counts, sheet = Counter(), {}
    draw = random.Random(f"{problem.A} {problem.b} {digits} {share}")
    truth = {line.key: line.written for line in Student(problem, 12).work(2)}
    for line in Student(problem, digits).work(2):
        key = Quantity(*line.key)
        wrong = line.written * draw.choice([0.92, 1.08])
        right = truth.get(line.key, np.nan)
        if np.abs(right).max() > 1e-6 and np.abs(wrong - right).max() > 0.05 * np.abs(right).max():
            found = marked(hand_run, key, typed(wrong, digits), sheet).marking
            counts.update(errors=1, ticked=found.accepted)
        is_short = briefly(line.written, 3) == briefly(line.written, digits)
        if is_short or draw.random() < share:
            sheet[key] = marked(hand_run, key, briefly(line.written, digits), sheet)
            found = sheet[key].marking
            is_unsure = found.grade is Grade.UNSURE
            counts.update(lines=1, short=is_short, refused=not (found.accepted or is_unsure))
            # Where the exact value is 0, what rounding leaves has either sign, and may get a "?".
            counts.update({"unsure of 0" if np.abs(right).max() <= 1e-6 else "unsure": is_unsure})
    return counts


@pytest.mark.parametrize(
    "share", [pytest.param(0, marks=pytest.mark.slow), 0.4, pytest.param(1, marks=pytest.mark.slow)]
)
def test_errors_of_arithmetic_are_not_ticked_when_lines_are_skipped_and_exact_ones_are_short(share):
    counts = Counter()
    for hand_run, problem in sheets((1,), 6 if THOROUGH else 1):
        for digits in (4, 5):
            counts.update(hurried(hand_run, problem, digits, share))
    print(f"\nErrors of arithmetic, {share:.0%} of the long lines: {dict(counts)}")
    assert counts["errors"] > 80 and counts["short"] > 5
    # An error in a γ that has cancelled is measured against its terms, so a long run ticks a few of those.
    assert counts["ticked"] <= 0.005 * counts["errors"]
    assert not counts["refused"] and counts["unsure"] <= 0.02 * counts["lines"]
