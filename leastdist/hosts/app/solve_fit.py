"""The Solve page's picture of the data with its fit."""

from dataclasses import replace
from typing import Any, NamedTuple

from leastdist.figures.fit_chart import MOST_POINTS, curve_figure, observed_figure
from leastdist.figures.fit_variable import fit_variable
from leastdist.io.notation import number
from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem
from leastdist.numerics.arrays import Array

COMPARISON_SECONDS = 1.0


class FitPicture(NamedTuple):
    figure: Any
    description: str


def fit_picture(problem: Problem, solution: CertifiedSolution, x: Array) -> FitPicture:
    thinned = " Of points that would overlap, one is drawn." * (len(problem.b) > MOST_POINTS)
    if (variable := fit_variable(problem)) is None:
        words = "Fitted against observed values. A row on the dashed line is fitted exactly."
        return FitPicture(observed_figure(problem, x), words + thinned)
    name = "fit" if solution.status is Status.OPTIMAL else "best fit so far"
    fits = {name if problem.norm_choice else f"{name}, p = {number(problem.p or 0)}": x}
    words = "The data b and the fit Ax."
    if problem.norm_choice or problem.p != 2:
        squares = solve_problem(
            replace(problem, p=2, norm_choice=None), Kind.LEAST_ERROR, time_limit=COMPARISON_SECONDS
        )
        if squares.status is Status.OPTIMAL and squares.x is not None:
            fits["p = 2"] = squares.x
            words += " Dashed: least squares, with the same constraints."
    return FitPicture(curve_figure(problem, variable, fits), words + thinned)
