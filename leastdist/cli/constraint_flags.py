"""The flags that constrain x."""

import argparse
import math
import os
import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from leastdist.errors import InputError
from leastdist.io.limits import check_constraints
from leastdist.io.numbers import parse_range, quoted
from leastdist.io.write.multipliers import unknowns_at_bounds
from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.model.constraint_edits import in_force, with_sum
from leastdist.model.intercept import with_ones
from leastdist.model.problem import Kind, Problem

ALL = "all"
MOST_LISTED = 12


class _Given(NamedTuple):
    """Both flags fill one list, which keeps their order."""

    flag: str
    text: str


def add_constraint_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "constraints on x",
        f"COLUMN is a heading, a number in A from 1, or {ALL}. Later bounds replace earlier ones.",
    ).add_argument
    for flag, metavar, meaning in (
        ("--free", "COLUMN", "let these unknowns have either sign"),
        ("--bounds", "COLUMN:LOW:HIGH", "keep an unknown in a range; a side left empty is open"),
    ):
        add(
            flag,
            metavar=metavar,
            help=meaning,
            dest="bounds",
            nargs="+",
            action="extend",
            type=partial(_Given, flag),
        )
    add("--sum-to-one", action="store_true", help="make the entries of x add up to 1, without an intercept")
    add(
        "--intercept",
        action="store_true",
        help="put a column of ones first in A, and free all unknowns unless constraints are given",
    )


def check_file_is_not_a_column(args: argparse.Namespace) -> None:
    """These flags take all the words after them, and the command would then wait for standard input."""
    for flag, text in args.bounds or () if args.file is None else ():
        if os.path.isfile(text):
            raise InputError(f"{flag} took {quoted(text)} for a column. Put the FILE before {flag}.")


def constrained(problem: Problem, args: argparse.Namespace) -> Problem:
    kind = problem.kind or Kind.LEAST_ERROR
    if args.intercept:
        if kind is not Kind.LEAST_ERROR:
            raise InputError(
                f"--intercept belongs to a fit, which is Problem 1. This is Problem {kind.value}."
            )
        stated = in_force(problem, kind) if args.bounds or args.sum_to_one else problem.constraints
        A, names, constraints, note = with_ones(problem.A, problem.column_names, stated, kind)
        notes = (*problem.notes, note)
        problem = replace(problem, A=A, column_names=tuple(names), constraints=constraints, notes=notes)
    if not (args.bounds or args.sum_to_one):
        return problem
    constraints = in_force(problem, kind)
    low, high = constraints.low.copy(), constraints.high.copy()
    for flag, text in args.bounds or ():
        column, pair = (text, (-math.inf, math.inf)) if flag == "--free" else _range(text)
        j = _column(problem, column, flag)
        low[j], high[j] = pair
    constraints = replace(constraints, low=low, high=high)
    constraints = with_sum(constraints, True) if args.sum_to_one else constraints
    check_constraints(constraints)
    return replace(problem, constraints=constraints)


def held_at_zero(problem: Problem, solution: CertifiedSolution) -> str:
    """Return a remark that names the unknowns which a fit's default x ≥ 0 holds at 0, or else nothing."""
    # Beside an intercept, one stated bound brings back x ≥ 0 for the other columns.
    is_default = problem.constraints is None or problem.intercept is not None
    is_default_fit = is_default and problem.kind in (None, Kind.LEAST_ERROR)
    if not is_default_fit or solution.x is None or solution.status is not Status.OPTIMAL:
        return ""
    bounds = in_force(problem, Kind.LEAST_ERROR)
    is_usual = (bounds.low == 0) & (bounds.high == math.inf)
    if not (held := (unknowns_at_bounds(solution, solution.x) & is_usual).nonzero()[0].tolist()):
        return ""
    names = [quoted(problem.column_names[j]) if problem.column_names else f"x{j + 1}" for j in held]
    listed = ", ".join(names[:MOST_LISTED]) + ", …" * (len(names) > MOST_LISTED)
    return f"x ≥ 0 holds {listed} at 0. To allow either sign, add --free {ALL}, or --free with the columns."


def _range(text: str) -> tuple[str, tuple[float, float]]:
    column, *sides = text.rsplit(":", 2)
    if len(sides) != 2:
        raise InputError(f"--bounds takes COLUMN:LOW:HIGH, such as 2:-1:1 or {ALL}:0:, not {quoted(text)}.")
    return column, parse_range(sides[0], sides[1], f"{quoted(column)} in --bounds")


def _column(problem: Problem, wanted: str, flag: str) -> int | slice:
    names, count = problem.column_names, len(problem.A.T)
    if wanted == ALL:
        return slice(None)
    found = [j for j, name in enumerate(names) if name == wanted]
    found = found or [j for j, name in enumerate(names) if name.lower() == wanted.lower()]
    if len(found) == 1:
        return found[0]
    number = re.fullmatch("([0-9]{1,9})" if names else "x?([0-9]{1,9})", wanted)
    if not found and number and 1 <= int(number[1]) <= count:
        return int(number[1]) - 1
    listed = ", ".join(map(quoted, names[:MOST_LISTED])) + ", …" * (count > MOST_LISTED)
    raise InputError(
        f"{flag} names {quoted(wanted)}, which is no single column of A. Give {ALL}, or a number from 1 to "
        f"{count}{f', or one of {listed}' if names else ''}."
    )
