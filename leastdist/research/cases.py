"""The settings of one run, and grids of them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice, product
from math import prod
from typing import Any, TypeVar

import numpy as np

from leastdist.errors import InputError
from leastdist.io.numbers import format_number, parse_exponent, parse_number, quoted
from leastdist.model.norms import lp_norm, smooth_lp_norm
from leastdist.model.problem import Settings, as_step_fraction, as_tolerance
from leastdist.model.schedules import SCHEDULES

MAX_RUNS = 20_000
AXES = {"p": "p", "step_fraction": "λ", "tol": "ε"}
DEFAULT_PS = (1.5, 2.0, 2.5, 3.0, 4.0, 5.0)

T = TypeVar("T")


@dataclass(frozen=True)
class Case:
    """One run's settings. λ is a number or a schedule's name; the fast method has no λ and no Newton."""

    p: float
    step_fraction: float | str | None = Settings.step_fraction
    tol: float = Settings.tol
    method: str = "thesis"
    newton: bool | None = Settings.newton

    @property
    def can_be_replayed(self) -> bool:
        """The player shows the thesis method with a constant λ."""
        return isinstance(self.step_fraction, float)

    def setting(self, name: str) -> str:
        """One of AXES with its value, such as “p = 3”."""
        value = getattr(self, name)
        return f"{value} λ" if isinstance(value, str) else f"{AXES[name]} = {short(value)}"


def short(value: float | str) -> str:
    """A setting's value to six digits, or a schedule's name."""
    return value if isinstance(value, str) else format_number(float(f"{value:g}"))


def grid(
    p: Any,
    step_fraction: Any = Settings.step_fraction,
    tol: Any = Settings.tol,
    method: Any = "thesis",
    newton: Any = Settings.newton,
) -> tuple[Case, ...]:
    """Every combination of the settings, each of which is one value or several."""
    methods = _each(method, "method", _as_method)
    norm = smooth_lp_norm if "thesis" in methods else lp_norm
    axes: list[list[Any]] = [
        _each(p, "p", lambda p: norm(p).p),
        _each(step_fraction, "λ", _as_fraction_or_schedule),
        _each(tol, "ε", as_tolerance),
        methods,
        _each(newton, "newton", _as_flag),
    ]
    refuse_too_many(prod(map(len, axes)))
    cases = (Case(*settings) for settings in product(*axes))
    fitted = (c if c.method == "thesis" else Case(c.p, None, c.tol, c.method, None) for c in cases)
    return tuple(dict.fromkeys(fitted))


def parse_axes(p: str, step_fraction: str, tol: str) -> tuple[list[float], list[float | str], list[float]]:
    """The values of p, λ and ε, from lists such as “1.5, 2, 3”."""
    return (
        [parse_exponent(word) for word in _words(p, "p")],
        [word if word.isalpha() else parse_number(word, "λ") for word in _words(step_fraction, "λ")],
        [parse_number(word, "ε") for word in _words(tol, "ε")],
    )


def _words(text: str, name: str) -> list[str]:
    chunks = [chunk.strip(",") for chunk in re.split(r"[;\s]+", text)]
    for chunk in chunks:
        if re.fullmatch(r"\d+,\d+", chunk):
            raise InputError(
                f"In {name}, {quoted(chunk)} could be one number or two. "
                "Write decimals with a point, and put a space between values."
            )
    return [word for chunk in chunks for word in chunk.split(",") if word]


def refuse_too_many(runs: int) -> None:
    if runs > MAX_RUNS:
        raise InputError(f"This sweep has {runs:,} runs, and the limit is {MAX_RUNS:,}. Give fewer values.")


def _each(given: Any, name: str, checked: Callable[[Any], T]) -> list[T]:
    if isinstance(given, np.ndarray):
        if given.ndim > 1:
            raise InputError(f"Give the values of {name} as a flat list, not in the shape {given.shape}.")
        given = np.atleast_1d(given)[: MAX_RUNS + 1].tolist()
    several = isinstance(given, Iterable) and not isinstance(given, str)
    # No more are read than could be run, since there may be no end to them.
    first = list(islice(given, MAX_RUNS + 1)) if several else [given]
    if len(first) > MAX_RUNS:
        raise InputError(
            f"There are more than {MAX_RUNS:,} values of {name}, and a sweep has at most {MAX_RUNS:,} runs. "
            "Give fewer values."
        )
    values = list(dict.fromkeys(map(checked, first)))
    if not values:
        raise InputError(f"Give at least one value of {name}.")
    return values


def _as_method(method: Any) -> str:
    if method not in ("auto", "thesis"):
        raise InputError(f'method must be "auto" or "thesis", not {method!r:.40}.')
    return str(method)


def _as_fraction_or_schedule(fraction: Any) -> float | str:
    if not (isinstance(fraction, str) or callable(fraction)):
        return as_step_fraction(fraction)
    if fraction not in SCHEDULES:
        raise InputError(
            f"In a sweep λ is a number or a schedule's name ({', '.join(SCHEDULES)}), not {fraction!r:.40}."
        )
    return str(fraction)


def _as_flag(newton: Any) -> bool:
    if not isinstance(newton, bool | np.bool_):
        raise InputError(f"newton must be True or False, not {newton!r:.40}.")
    return bool(newton)
