"""Hands a simulated student's lines to Check my step."""

import random
from collections import Counter

import numpy as np

from leastdist.methods.solve import solve_problem
from leastdist.pictures.run import Run
from leastdist.teaching.practice.by_hand import Quantity
from leastdist.teaching.practice.entries import read_entry
from leastdist.teaching.practice.marking import Grade, Marked, mark
from tests.teaching.paper import Student, last_place, typed


def run_of(problem, kind=None):
    return Run.of(solve_problem(problem, kind or problem.kind, method="thesis"))


def marked(hand_run, key, text, earlier=None):
    entry = read_entry(text, hand_run.right(key).shape, "it")
    return Marked(entry, mark(hand_run, key, entry, earlier))


def shows(line, slipped, digits):
    """Whether a slip moves some entry by two units of its last digit. Cutting digits off moves one."""
    place = np.maximum(last_place(slipped, digits), last_place(line.written, digits))
    floor = 1e-6 * np.abs(line.written).max()
    return all((np.abs(slipped - right) > np.maximum(1.5 * place, floor)).any() for right in line[1:3])


def tally(hand_run, problem, digits, habit, share=1.0, slips=1.0):
    """The marks of three iterations, counted, and the faults. Only a share of lines and slips is typed."""
    counts, faults, sheet = Counter(), [], {}
    draw = random.Random(f"{problem.A} {problem.b} {digits} {habit}").random
    student = Student(problem, digits, habit, unit=hand_run.run.history[0].b_unit)
    for line in student.work(min(3, len(hand_run.run.history) - 1)):
        key = Quantity(*line.key)
        if draw() >= share:
            continue
        for words, slipped in line.slips:
            if draw() < slips and shows(line, slipped, digits):
                found = marked(hand_run, key, typed(slipped, digits), sheet).marking
                named = found.grade is Grade.SLIP and words in found.message
                counts.update(slips=1, ticked=found.accepted, named=named)
                faults += [("ticked" if found.accepted else "unnamed", key, words, found)] * (not named)
        sheet[key] = marked(hand_run, key, typed(line.written, digits), sheet)
        found = sheet[key].marking
        unsure = found.grade is Grade.UNSURE
        counts.update(lines=1, unsure=unsure, refused=not (found.accepted or unsure))
        faults += [("unsure" if unsure else "refused", key, "", found)] * (not found.accepted)
    return counts, faults
