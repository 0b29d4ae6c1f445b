"""Rows and columns that hold the sums, the means or the like of the others."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from leastdist.io.numbers import is_number, quoted
from leastdist.io.read.grid.cells import Row, counts_up, has_word, is_b_heading, is_symbol
from leastdist.io.read.grid.roles import Decision, Decisions, Role
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array

COMPARED = 200  # entries of a row or a column, and rows with a summary's label
# The numbers decide. A label only says which statistic to try, and lets a rougher match count.
_STATISTICS: dict[str, tuple[str, Callable[..., Any]]] = {
    "sums": (
        r".*(?:\b(?:sub)?tota+l[es]*|\bsum(?:s|me|a|ma)?|somm[ae]|gesamt|итого|合计|[σ∑])\b.*|(?:over)?all",
        np.sum,
    ),
    "means": (
        r".*\b(?:means?|averages?|avg|mittel(?:wert)?|durchschnitt|moyenne|m[eé]dia|promedio)\b.*|(?:over)?all",
        np.mean,
    ),
    "medians": ("medians?", np.median),
    "least values": ("min(?:imum)?", np.min),
    "greatest values": ("max(?:imum)?", np.max),
    "standard deviations": (r"sd|st(?:an)?d.*", lambda values, axis: np.std(values, axis, ddof=1)),
    "variances": ("var(?:iance)?", lambda values, axis: np.var(values, axis, ddof=1)),
    "counts": ("count", lambda values, axis: np.full(values.shape[1], len(values))),
}
_ANY_LABEL = re.compile("|".join(label for label, _ in _STATISTICS.values()))


class _Match(NamedTuple):
    statistic: str
    is_sure: bool  # its label says so, or chance would hardly have given it


def summary_rows(body: Sequence[Row], values: Array, used: list[int]) -> Decisions:
    """By index in the body. `values` has NaN wherever a cell is no number."""
    margin = min(row.cells.index(row.filled[0]) for row in body[:3])
    labels = ["".join(row.cells[margin : margin + 1]) for row in body]
    for i in range(len(body))[-5:]:  # down there, a label may stand anywhere
        labels[i] = next((cell for cell in body[i].filled[:COMPARED] if _statistics_named(cell)), labels[i])
    wordy = {label for label in set(labels) if not label[-1:].isdigit() and _statistics_named(label)}
    labelled = [i for i, label in enumerate(labels) if label in wordy]
    if not used or len(labelled) > min(COMPARED, len(body) - 2):
        return {}
    runs_on = used[0] == 0 and counts_up(labels, None)  # as a counter does, through the last row
    values = values[:, used[runs_on:][:COMPARED]]
    found, others = {}, np.delete(values, labelled, axis=0)
    for previous, i in pairwise([-1, *labelled]):
        groups = (others, values[previous + 1 : i])  # a subtotal covers the rows since the last one
        if match := next(
            filter(None, (_match(labels[i], body[i].filled, values[i], g) for g in groups)), None
        ):
            found[i] = _decision(match, is_left_out=True)
        elif len(body) - len(labelled) <= i and 2 * len(labelled) < len(body):
            found[i] = Decision(Role.A, f"it is labelled {quoted(labels[i])}, like a summary", True)
    rest = [i for i in range(len(body)) if i not in found]
    for ends, inner in ((rest[-2:], rest[:-2]), (rest[-1:], rest[:-1]), (rest[:1], rest[1:])):
        if len(inner) < 3 or (ends == rest[:1] and not has_word(labels[rest[0]])):
            continue
        matches = {i: match for i in ends if (match := _match("", body[i].filled, values[i], values[inner]))}
        if len(matches) == len(ends):
            for i, match in matches.items():
                # Among bare numbers, or under a name like r4, it may well be a redundant equation.
                is_named = has_word(labels[i]) and not labels[i][-1].isdigit() and match.is_sure
                stands_out = not is_number(labels[i]) if is_number(labels[inner[0]]) else not labels[i]
                found[i] = _decision(match, is_named or stands_out)
            break
    return found


def summary_columns(
    names: Sequence[str], cells: Sequence[Sequence[str]], values: Array, used: list[int]
) -> Decisions:
    """A column with no heading, or one like x3, is doubted only beyond b: b = A·1 is a common exercise."""
    named_b = [j for j in used if is_b_heading(names[j])]
    labelled = [j for j in used if _statistics_named(names[j])][:COMPARED]
    plain = [j for j in used if j not in labelled]
    found = {}
    for j in dict.fromkeys([*labelled, *plain[-2:], *plain[:1]]):
        is_bare = (not names[j] or is_symbol(names[j])) and not (
            named_b and plain[0] < named_b[0] < j == used[-1]
        )
        if is_bare or j in named_b or (len(values) < 3 and j not in labelled):
            continue
        others = [k for k in plain if k != j and k not in found]
        before = [k for k in others if k < j]
        for group in (others, before, [k for k in others if k not in (named_b or plain[-1:])]):
            label = names[j] if j in labelled else ""
            if match := _match(label, cells[j], values[:COMPARED, j], values[:COMPARED, group].T):
                # As the last of three it may be the b that was meant.
                is_spare = bool(named_b) or j != used[-1] or (j in labelled and len(others) > 2)
                found[j] = _decision(
                    match, is_spare and (match.is_sure or set(named_b) & set(group) != set())
                )
                break
    return found


def _decision(match: _Match, is_left_out: bool) -> Decision:
    return Decision(
        Role.LEFT_OUT if is_left_out else Role.A, f"it holds the {match.statistic} of the others", True
    )


def _statistics_named(label: str) -> list[str]:
    label = label[:60].lower().replace("_", " ").strip(" :.*=")
    if not _ANY_LABEL.fullmatch(label):
        return []
    return [name for name, (labels, _) in _STATISTICS.items() if re.fullmatch(labels, label)]


def _match(label: str, cells: Sequence[str], numbers: Array, others: Array) -> _Match | None:
    """What `numbers` are of the rows of `others`, to within the rounding of the `cells` that show them."""
    known = np.flatnonzero(~np.isnan(numbers) & ~np.isnan(others).any(axis=0))
    if len(others) < 2 or len(known) < (1 if label else 2):
        return None
    numbers, others = numbers[known], others[:, known]
    # Trailing zeros may have been dropped, so the longest cell shows how all were rounded.
    digits = max(
        (len(d[1]) for cell in cells[:COMPARED] if (d := re.search(r"[.,](\d{1,15})", cell))), default=0
    )
    with np.errstate(all="ignore"):
        for name in _statistics_named(label) or ("sums", "means"):
            expected = _STATISTICS[name][1](others, axis=0)
            error, size = np.abs(numbers - expected), np.abs(others).max(axis=0)
            rounding = 0.5 * 10.0**-digits * (np.sqrt(len(others)) if name == "sums" and digits else 1)
            if label:
                own = np.where(numbers == np.round(numbers), 0.5, np.where(numbers * 10 % 1 == 0, 0.05, 0))
                if (error <= np.maximum(own, rounding) + tolerances.SUMMARY * np.abs(expected)).all():
                    return _Match(name, True)
                continue
            spread = others.std(axis=0) + np.abs(expected - others.mean(axis=0))
            chance = np.prod(np.minimum(1, rounding / spread))
            is_exact = (error <= tolerances.SUMMARY_EXACT * size).all() and others.std(axis=0).any()
            allowed = rounding if digits else np.minimum(rounding, tolerances.SUMMARY * np.abs(expected))
            is_near = (error <= allowed + tolerances.SUMMARY_EXACT * size).all()
            if is_exact or (is_near and chance < tolerances.SUMMARY_CHANCE):
                return _Match(name, bool(chance < tolerances.SUMMARY_CHANCE))
    return None
