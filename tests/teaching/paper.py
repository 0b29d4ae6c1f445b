"""A simulated student with a calculator: the listings in NumPy and SciPy, with nothing of the package."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar, nnls

HABITS = {
    "lines": "rounds each line, and works on from what is written",
    "cuts": "the same, but cuts the digits off",
    "everything": "rounds every product, sum and length too",
    "memory": "writes rounded lines, but works on from the calculator's memory",
}


class Line(NamedTuple):
    """`slips` has what would be written after each slip, under some words that must be in its name.

    `checked` is the line worked again from the written ones, with no rounding.
    """

    key: tuple[int, str]
    written: np.ndarray
    checked: np.ndarray
    slips: list[tuple[str, np.ndarray]]


def typed(value, digits):
    """As it is written down, with this many significant digits in each entry."""
    entries = np.ravel(value)
    return ", ".join(f"{entry:#.{digits}g}" if abs(entry) >= 1e-9 else "0" for entry in entries)


def briefly(value, digits):
    """As a calculator shows it, with no zeros at the end."""
    return ", ".join(f"{entry:.{digits}g}" if abs(entry) >= 1e-9 else "0" for entry in np.ravel(value))


def last_place(value, digits):
    """Of each entry. A 0 has that of the largest."""
    sizes = np.where(np.abs(value) >= 1e-9, np.abs(value), max(np.abs(value).max(), 1e-9))
    return 10.0 ** (np.floor(np.log10(sizes) + 1e-12) - digits + 1)


def rounded(value, digits):
    return np.reshape([float(cell) for cell in typed(value, digits).split(",")], np.shape(value))


def root(F):
    """The larger root of a concave F, or NaN."""
    peak = np.exp(minimize_scalar(lambda t: -F(np.exp(t)), bounds=(-9, 9), method="bounded").x)
    return brentq(F, peak, 1e6, xtol=1e-14) if F(peak) > 0 > F(1e6) else np.nan


class Student:
    """`habitual` is a slip that is made throughout. `unit` divides b in Algorithm 3.1."""

    def __init__(self, problem, digits, habit="lines", habitual=None, unit=1.0):
        self.kind, self.digits, self.habit, self.habitual, self.unit = (
            problem.kind,
            digits,
            habit,
            habitual,
            unit,
        )
        self.A, self.b, self.p, self.q = problem.A, problem.b, problem.p, problem.p / (problem.p - 1)
        if self.kind == 3:
            self.A, self.b = np.vstack([self.A.T, self.b / unit]), np.eye(self.A.shape[1] + 1)[-1]
            self.p, self.q = self.q, self.p
        if habitual == "p for q":
            self.p, self.q = self.q, self.p
        self.inside, self.page, self.carried, self.shortcuts = habit == "everything", {}, {}, []

    def work(self, iterations):
        """The lines, in order. It stops where rounding leaves no α."""
        for key, rule, slips in self._rules(iterations):
            with np.errstate(all="ignore"):
                value = rule(self.carried)
                if not np.isfinite(value).all():
                    return
                wrong = [(words, slip(self.carried)) for words, slip in slips]
                inside, self.inside = self.inside, False
                checked = rule(self.page)
                self.inside = inside
            # Step 0's vector is no line of the worksheet.
            self.page[key[1]] = self._keep(value) if key[1] == "start" else self._write(value)
            self.carried[key[1]] = value if self.habit == "memory" else self.page[key[1]]
            if key[1] != "start":
                slipped = [(words, self._write(v)) for words, v in wrong if np.isfinite(v).all()]
                yield Line(key, self.page[key[1]], checked, slipped)

    def _write(self, value):
        if self.habit == "cuts":
            place = last_place(value, self.digits)
            value = np.trunc(np.round(value / place, 4)) * place
        return rounded(value, self.digits)

    def _keep(self, value):
        # Not `rounded`, which writes 0 for a tiny entry, such as a fourth power.
        return np.vectorize(lambda entry: float(f"{entry:.{self.digits}g}"))(value) if self.inside else value

    def _dot(self, u, v):
        return self._keep(self._keep(u * v).sum())

    def _length(self, v, exponent=None):
        exponent = exponent or self.q
        return self._keep(self._keep(self._keep(np.abs(v) ** exponent).sum()) ** (1 / exponent))

    def _nearest(self, a):
        if self.kind == 2:
            return nnls(np.vstack([1e6 * self.A, np.eye(len(a))]), np.append(1e6 * self.b, a))[0]
        return nnls(self.A, a)[0]

    def _alpha(self, v, exponent):
        def F(alpha):
            return 1 + alpha * v["mu"] - np.linalg.norm(v["g"] + alpha * v["r"], exponent)

        alpha = root(F)
        if self.inside and np.isfinite(alpha):
            # Bisection, until the two sides agree in all the digits kept.
            lo, hi = 0.3 * alpha, 2.4 * alpha
            for _ in range(40):
                alpha = (lo + hi) / 2
                right = 1 + alpha * v["mu"]
                ahead = self._keep(right) - self._keep(right - F(alpha))
                if not ahead:
                    break
                lo, hi = (alpha, hi) if ahead > 0 else (lo, alpha)
        return alpha

    def _rules(self, iterations):
        A, b, keep = self.A, self.b, self._keep
        if self.kind == 2:
            yield (0, "start"), lambda v: self._nearest(0 * A[0]), []
        else:
            yield (0, "start"), lambda v: b - keep(A @ keep(self._nearest(b))), []
        yield (0, "g"), *self._scaling(lambda v: v["start"])
        for k in range(iterations):
            yield from (((k, name), rule, slips) for name, rule, slips in self._projection(k))
            v = self.carried
            if not v["r"].any():
                return
            threshold = keep(keep(v["beta"] * self._length(v["r"])) + self._dot(v["r"], v["r"]) / 4)
            self.shortcuts.append(bool(v["gamma"] >= threshold))
            if not self.shortcuts[k]:
                yield from (((k, name), rule, slips) for name, rule, slips in self._search())
            self.page["old"], self.carried["old"] = self.page["g"], self.carried["g"]
            yield (k + 1, "g"), *self._turn()

    def _mixed(self, v, old, new, share=0.5):
        if self.shortcuts[-1]:
            return v[new]
        share = 1 if self.habitual == "a full step" else share
        return self._keep(v[old] + self._keep(self._keep(share * v["alpha"]) * v[new]))

    def _scaling(self, vector):
        def scaled(exponent):
            return lambda v: vector(v) / self._length(vector(v), exponent)

        slips = [
            ("not been divided", vector),
            ("$p$ for $q$", scaled(self.p)),
            ("Euclidean length", scaled(2)),
        ]
        return vector if self.habitual == "no normalising" and self.shortcuts else scaled(self.q), slips

    def _turn(self):
        def by(share):
            return self._scaling(lambda v: self._mixed(v, "old", "r", share))

        rule, slips = by(0.5)
        if self.shortcuts[-1]:
            return rule, slips
        return rule, [*slips, ("full step", by(1)[0]), ("subtracted", by(-0.5)[0])]

    def _projection(self, k):
        A, b, keep, equations = self.A, self.b, self._keep, self.kind == 2

        def power(exponent):
            return lambda v: np.sign(v["g"]) * np.abs(v["g"]) ** exponent

        def ball(step):
            return step if equations else b - keep(step)

        def beta(v):
            if equations and k:
                return self._mixed(v, "beta", "gamma") / self._length(self._mixed(v, "old", "r"))
            return self._dot(v["g"], v["start"] if equations else b)

        def least_squares(v):
            return v["a"] + np.linalg.pinv(A) @ (b - A @ v["a"]) if equations else np.linalg.pinv(A) @ v["a"]

        def r(v, a):
            return v["x"] - a if equations else a - keep(keep(A * v["x"]).sum(axis=1))

        def point(v):
            return -self.unit * v["g"][:-1] / v["g"][-1]

        if self.kind == 3:
            yield "point", point, [("last entry", lambda v: -v["g"][:-1]), ("sign", lambda v: -point(v))]
        yield "beta", beta, []
        yield (
            "g_prime",
            power(self.q - 1),
            [
                ("$p$ for $q$", power(self.p - 1)),
                ("1 too large", power(self.q)),
                ("its own dual", power(1)),
                ("sign", lambda v: np.abs(v["g"]) ** (self.q - 1)),
            ],
        )
        yield (
            "a",
            lambda v: ball(v["beta"] * v["g_prime"]),
            [
                ("wrong way", lambda v: ball(-v["beta"] * v["g_prime"])),
                ("prime is lost", lambda v: ball(v["beta"] * v["g"])),
                ("not been multiplied", lambda v: ball(v["g_prime"])),
            ],
        )
        # The misprint's x is the one from before this line.
        previous = self.carried.get("x", self.carried["start"])
        yield "x", lambda v: self._nearest(v["a"]), [("plain least squares", least_squares)]
        yield (
            "r",
            lambda v: r(v, v["a"]),
            [("ball's centre", lambda v: r(v, 0 if equations else b)), ("sign", lambda v: -r(v, v["a"]))],
        )
        # Unless an entry of x has just reached 0, both x give the same γ, and the misprint is no slip.
        on_a_side = equations and ((self.page["x"] == 0) & (previous > 1e-6)).any()
        misprint = [("previous $x$", lambda v: self._dot(v["r"], previous))] if on_a_side else []
        yield "gamma", lambda v: self._dot(v["r"], v["x"] if equations else b), misprint

    def _search(self):
        def mu(subtracted):
            return lambda v: self._keep(v["gamma"] - self._keep(subtracted(v["r"]))) / v["beta"]

        def half(r):
            return self._dot(r, r) / 2

        yield (
            "mu",
            mu(half),
            [
                ("½ is missing", mu(lambda r: 2 * half(r))),
                ("not added", mu(lambda r: -half(r))),
                ("not been squared", mu(lambda r: self._length(r, 2) / 2)),
                ("Euclidean one", mu(lambda r: self._length(r) ** 2 / 2)),
                ("lower bound", lambda v: v["gamma"] - half(v["r"])),
            ],
        )
        yield (
            "alpha",
            lambda v: self._alpha(v, self.q),
            [
                ("always a root", lambda v: 0.0),
                ("$p$ for $q$", lambda v: self._alpha(v, self.p)),
                ("the step $λα$", lambda v: self._alpha(v, self.q) / 2),
            ],
        )
