"""The usual slips: for each quantity, the wrong recipes, and what to tell someone who followed one."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from leastdist.arrays import Array
from leastdist.euclidean import Cone
from leastdist.norms import LpNorm
from leastdist.teaching.practice.by_hand import RECIPES, Page, Recipe, ball_point
from leastdist.thesis.least_distance import lifted
from leastdist.thesis.line_search import Line

P_FOR_Q = "p for q"
NOT_NORMALISED = "no normalising"
LOST_SIGN = "a lost sign"
FULL_STEP = "a full step"
OTHER = "another slip"

WRONG_NORM = "the norm and its dual seem to have changed places, $p$ for $q$."
WRONG_SIGN = "the sizes are right, but a sign is lost."


class Slip(NamedTuple):
    kind: str
    advice: str
    recipe: Recipe


def _power(page: Page, v: Array, of_dual: bool, less: float) -> Array:
    """sgn(v)|v|^(q − less), or the same with p."""
    dual = page.desk.dual
    if not isinstance(dual, LpNorm):
        return v * np.nan
    return np.sign(v) * np.abs(v) ** ((dual.p if of_dual else dual.q) - less)


def _root_in_wrong_norm(page: Page) -> float:
    # In the wrong norm F(0) is not 0, which the thesis's line search takes for granted.
    line = Line(page.desk.problem.norm, page["g"], page["r"], float(page["mu"]))
    alphas = np.geomspace(1e-4, 1e3, 80) / line.dual(line.u)
    falls = np.flatnonzero(np.diff(np.sign([line.F(alpha) for alpha in alphas])) < 0)
    return brentq(line.F, *alphas[falls[-1] : falls[-1] + 2]) if len(falls) else np.nan


def _ignoring_signs(page: Page) -> Array:
    A, a = page.desk.problem.A, page["a"]
    origin, wanted = (a, page.b - A @ a) if page.desk.equations else (0.0, a)
    return origin + np.asarray(np.linalg.lstsq(A, wanted)[0], float)


def _unscaled_lift(page: Page) -> Array:
    run = page.desk.run
    return page["start"] if run.inner is run else Cone(lifted(run.instance, 1).A).nnls(page.b).r


def _mu_with(page: Page, subtracted: Array | float) -> Array:
    return (page["gamma"] - subtracted) / page["beta"]


SLIPS: dict[str, list[Slip]] = {
    "start": [
        Slip(
            OTHER,
            "this is right for $E$ with $b$ as it stands, but here $b$ is divided by a unit. Use the $E$ "
            "that is shown.",
            _unscaled_lift,
        )
    ],
    "g": [
        Slip(
            NOT_NORMALISED,
            "the direction is right, but it has not been divided by its dual norm.",
            Page.unscaled,
        ),
        Slip(
            P_FOR_Q,
            "it was divided by its norm, where the dual norm is needed: $p$ for $q$.",
            lambda page: page.unscaled() / page.desk.problem.norm(page.unscaled()),
        ),
        Slip(
            OTHER,
            "it was divided by its Euclidean length, where the dual norm is needed.",
            lambda page: page.unscaled() / np.linalg.norm(page.unscaled()),
        ),
        Slip(
            FULL_STEP,
            "this is the full step $α$. Go only the fraction $λ$ of the way, which is a half unless you "
            "changed it.",
            lambda page: page.scaled(page.unscaled(1)),
        ),
        Slip(
            FULL_STEP,
            "this is the full step $α$ and not $λα$, and it has not been divided by its dual norm.",
            lambda page: page.unscaled(1),
        ),
        Slip(
            LOST_SIGN,
            "the correction was subtracted, and it must be added.",
            lambda page: page.scaled(page.unscaled(-(page.fraction or 0))),
        ),
    ],
    "point": [
        Slip(
            NOT_NORMALISED, "it has not been divided by the last entry of $w$.", lambda page: -page["g"][:-1]
        ),
        Slip(
            OTHER,
            "$b$ was divided by a unit to make $E$, so $x$ must be multiplied by it.",
            lambda page: -page["g"][:-1] / page["g"][-1],
        ),
    ],
    "g_prime": [
        Slip(P_FOR_Q, WRONG_NORM, lambda page: page.desk.problem.norm.gradient(page["g"])),
        Slip(
            P_FOR_Q,
            "the exponent is that of the wrong norm: $p$ for $q$.",
            lambda page: _power(page, page["g"], False, 1),
        ),
        Slip(
            NOT_NORMALISED,
            "the vector was not divided by its dual norm before the power was taken.",
            lambda page: _power(page, page.unscaled(), True, 1),
        ),
        Slip(OTHER, "the exponent is 1 too large.", lambda page: _power(page, page["g"], True, 0)),
        Slip(OTHER, "a vector is its own dual vector only in the Euclidean norm.", lambda page: page["g"]),
        Slip(
            LOST_SIGN,
            "each entry must keep its sign when the power is taken.",
            lambda page: np.abs(RECIPES["g_prime"](page)),
        ),
    ],
    "a": [
        Slip(
            LOST_SIGN,
            "the step from the ball's centre goes the wrong way.",
            lambda page: ball_point(page, -page["beta"] * page["g_prime"]),
        ),
        Slip(
            OTHER,
            "the prime is lost: step along the dual vector.",
            lambda page: ball_point(page, page["beta"] * page["g"]),
        ),
        Slip(
            OTHER,
            "the step has not been multiplied by the lower bound.",
            lambda page: ball_point(page, page["g_prime"]),
        ),
    ],
    "x": [Slip(OTHER, "this is plain least squares, but no entry may be negative.", _ignoring_signs)],
    "r": [
        Slip(
            OTHER,
            "it is measured from the ball's centre, and must be measured from the point $a$ on the ball.",
            lambda page: page["x"] if page.desk.equations else page.b - page.desk.problem.A @ page["x"],
        )
    ],
    "gamma": [
        Slip(
            OTHER,
            "this uses the previous $x$, as the printed thesis does. That is a misprint: use the new one.",
            lambda page: (
                page["r"] @ (page.before["x"] if page.k else page["start"]) if page.desk.equations else np.nan
            ),
        )
    ],
    "mu": [
        Slip(
            LOST_SIGN,
            "half the squared length must be subtracted, not added.",
            lambda page: _mu_with(page, -page["r"] @ page["r"] / 2),
        ),
        Slip(OTHER, "the factor ½ is missing.", lambda page: _mu_with(page, page["r"] @ page["r"])),
        Slip(
            OTHER,
            "the length has not been squared.",
            lambda page: _mu_with(page, float(np.linalg.norm(page["r"])) / 2),
        ),
        Slip(
            OTHER,
            "the squared length is the Euclidean one, whatever $p$ is.",
            lambda page: _mu_with(page, page.desk.dual(page["r"]) ** 2 / 2),
        ),
        Slip(
            OTHER,
            "the squared length is the Euclidean one, whatever $p$ is.",
            lambda page: _mu_with(page, page.desk.problem.norm(page["r"]) ** 2 / 2),
        ),
        Slip(
            NOT_NORMALISED,
            "it has not been divided by the lower bound.",
            lambda page: page["gamma"] - page["r"] @ page["r"] / 2,
        ),
    ],
    "alpha": [
        Slip(OTHER, "0 is always a root. The positive one is wanted.", lambda page: 0.0),
        Slip(P_FOR_Q, WRONG_NORM, _root_in_wrong_norm),
        Slip(
            OTHER,
            "this is the step $λα$. $α$ is the root itself, and $λ$ comes in the next line.",
            lambda page: RECIPES["alpha"](page) * page.desk.run["fraction"][page.k],
        ),
    ],
}
