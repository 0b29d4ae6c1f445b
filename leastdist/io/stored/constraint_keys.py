"""The keys of a problem file that hold its constraints."""

import math
import re
from collections.abc import Callable
from typing import Any

from leastdist.errors import InputError
from leastdist.io.limits import check_constraints
from leastdist.io.numbers import parse_bound
from leastdist.model.constraints import Constraints, as_constraints
from leastdist.model.problem import Kind
from leastdist.numerics.arrays import Array

PARTS = {"bounds": ("low", "high"), "equalities": ("C", "d"), "inequalities": ("G", "h")}
# What other programs call them, and near misses.
_SIMILAR = re.compile(
    r"(?i:.*(?:bound|bnd|constr|equal|ineq|sum.?to).*|x?_?(?:[lu]b|low(?:er)?|high|upper)|x_?m(?:in|ax)"
    r"|[ab]_?(?:eq|ub)|free|non.?neg.*)|[CG]"
)


def suggests_constraints(key: str) -> bool:
    return _SIMILAR.fullmatch(key.strip()[:40]) is not None


def constraint_values(c: Constraints) -> dict[str, Any]:
    """The bounds are always written, so that the file means the same as any of the three problems."""
    return {
        "bounds": {"low": _written(c.low), "high": _written(c.high)},
        "equalities": {"C": c.C.tolist(), "d": c.d.tolist()} if len(c.d) else None,
        "inequalities": {"G": c.G.tolist(), "h": c.h.tolist()} if len(c.h) else None,
    }


def read_constraints(
    document: dict[str, Any], unknowns: int, kind: Kind | None, numbers: Callable[[Any, str], Any]
) -> Constraints | None:
    given = {key: _parts(document[key], key) for key in PARTS if document.get(key) is not None}
    if not given:
        return None
    if bounds := given.pop("bounds", None):
        pair = json_bounds(bounds["low"], "low", -math.inf), json_bounds(bounds["high"], "high", math.inf)
    elif kind:
        pair = kind.usual_low, math.inf
    else:
        raise InputError('Give "bounds" or "problem" too, since the JSON does not say whether x ≥ 0 holds.')
    rows = {key: [numbers(parts[name], name) for name in PARTS[key]] for key, parts in given.items()}
    # No bound counts as usual here: the file may yet be solved as another of the problems.
    constraints = as_constraints(unknowns, math.nan, pair, rows.get("equalities"), rows.get("inequalities"))
    check_constraints(constraints)
    return constraints


def json_bounds(given: Any, name: str, open_end: float) -> Any:
    """Return one side's bounds, as a number or nested lists. Null or that side's infinity leaves it open."""

    def bound(value: Any, place: str) -> Any:
        if isinstance(value, list):
            return [bound(entry, f'Entry {j} of "{name}"') for j, entry in enumerate(value, 1)]
        if isinstance(value, str):
            return parse_bound(value, place, open_end)
        if value is None or isinstance(value, float):
            return open_end if value is None else value
        raise InputError(f'{place} must be a number, or "{open_end}" to leave that side open.')

    return bound(given, f'"{name}"')


def _written(side: Array) -> list[float | str]:
    return [str(value) if math.isinf(value) else value for value in side.tolist()]


def _parts(given: Any, key: str) -> dict[str, Any]:
    """Never a bare pair, which for two unknowns could be a range each, or the two sides."""
    if not isinstance(given, dict) or set(given) != set(PARTS[key]):
        raise InputError('"{}" must be an object with the two keys "{}" and "{}".'.format(key, *PARTS[key]))
    return given
