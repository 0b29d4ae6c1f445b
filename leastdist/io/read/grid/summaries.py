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
_DEVIATION = r"sd|std.*|standard ?dev.*|standardabw.*"
_MAY_BE_NAME = re.compile("(?i)max|min|sd|var")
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
    "standard deviations": (_DEVIATION, lambda values, axis: np.std(values, axis, ddof=1)),
    "population standard deviations": (_DEVIATION, np.std),
    "variances": ("var(?:iance)?", lambda values, axis: np.var(values, axis, ddof=1)),
    "counts": ("count", lambda values, axis: np.full(values.shape[1], len(values))),
}
_ANY_LABEL = re.compile("|".join(label for label, _ in _STATISTICS.values()))


class _Match(NamedTuple):
    statistic: str
    is_sure: bool  # its label says so, or chance would hardly have given it
    off: list[int]  # the entries that are only near the statistic, and not its rounded value
    is_close: bool  # even those are no further than the rounding of the others explains


def summary_rows(body: Sequence[Row], names: Sequence[str], values: Array, used: list[int]) -> Decisions:
    """By index in the body. `values` has NaN wherever a cell is no number."""
    margin = min(row.cells.index(row.filled[0]) for row in body[:3])
    labels = ["".join(row.cells[margin : margin + 1]) for row in body]
    for i in range(len(body))[-5:]:  # down there, a label may stand anywhere
        labels[i] = next((cell for cell in body[i].filled[:COMPARED] if _statistics_named(cell)), labels[i])
    wordy = {label for label in set(labels) if not label[-1:].isdigit() and _statistics_named(label)}
    beside = [True, *(label in wordy for label in labels), True]  # Max amid plain rows is a name
    labelled = [
        i
        for i, label in enumerate(labels)
        if label in wordy and (beside[i] or beside[i + 2] or not _MAY_BE_NAME.fullmatch(label))
    ]
    if not used or len(labelled) > min(COMPARED, len(body) - 2):
        return {}
    runs_on = used[0] == 0 and counts_up(labels, None)  # as a counter does, through the last row
    b = next((j for j in used if is_b_heading(names[j])), used[-1])
    used = used[runs_on:][:COMPARED]
    values = values[:, used]

    def decide(i: int, match: _Match, is_left_out: bool) -> Decision:
        """A sum of equations with a b of its own is an observation, as when three angles make 180."""
        if match.statistic == "sums" and len(match.off) == 1 < np.isfinite(values[i]).sum():
            is_equation = _are_signs(np.delete(values[i], match.off))
            if is_equation or (used[match.off[0]] == b and not match.is_close):
                return Decision(Role.A, "it looks like a total in all but one entry", True)
        return _decision(match, is_left_out, "rows")

    found, others = {}, np.delete(values, labelled, axis=0)
    for previous, i in pairwise([-1, *labelled]):
        # A subtotal covers the rows since the last one, and a total also a student called Max.
        groups = (others, values[previous + 1 : i], values[:i])
        if match := next(
            filter(None, (_match(labels[i], body[i].filled, values[i], g) for g in groups)), None
        ):
            found[i] = decide(i, match, is_left_out=True)
        elif len(body) - len(labelled) <= i and 2 * len(labelled) < len(body):
            is_name = _MAY_BE_NAME.fullmatch(labels[i]) and i - 1 not in found
            if not is_name or _mostly_matches(labels[i], body[i].filled, values[i], others):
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
                found[i] = decide(i, match, (is_named and not _are_signs(values[i, :-1])) or stands_out)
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
                is_sure = match.is_sure or set(named_b) & set(group) != set()
                found[j] = _decision(match, is_spare and is_sure, "columns")
                break
    return found


def _decision(match: _Match, is_left_out: bool, others: str) -> Decision:
    reason = f"it holds {'nearly ' * bool(match.off)}the {match.statistic} of other {others}"
    return Decision(Role.LEFT_OUT if is_left_out else Role.A, reason, True)


def _are_signs(numbers: Array) -> bool:
    """Whether they are all 0, 1 or −1, as the coefficients of an equation are and totals of data are not."""
    return len(numbers) > 0 and bool(np.isin(numbers, (-1, 0, 1)).all())


def _mostly_matches(label: str, cells: Sequence[str], numbers: Array, others: Array) -> bool:
    """As a summary does that was not brought up to date."""
    matches = [_match(label, cells, numbers[[j]], others[:, [j]]) for j in range(len(numbers))]
    return 2 * sum(bool(match and not match.off) for match in matches) > len(matches)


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
            own = np.where(numbers == np.round(numbers), 0.5, np.where(numbers * 10 % 1 == 0, 0.05, 0))
            noise, slack = tolerances.SUMMARY_EXACT * size, tolerances.SUMMARY * np.abs(expected)
            off = error > np.maximum(own * (name != "sums"), 0.5 * 10.0**-digits) + noise
            if name == "sums" and (error > noise).sum() == 1 and _are_signs(numbers[error <= noise]):
                off = error > noise  # a sheet shows a measured 60.0 as 60
            # Rounded parts move a total of real data only in its fourth digit or later.
            is_close = bool((error <= np.minimum(np.maximum(own, 2 * rounding), slack / 10))[off].all())
            match = _Match(name, True, known[off].tolist(), is_close)
            if label:
                is_picked = name in ("least values", "greatest values")  # so no rounding adds up
                if (error <= np.maximum(own, rounding) + (noise if is_picked else slack)).all():
                    return match
                continue
            spread = others.std(axis=0) + np.abs(expected - others.mean(axis=0))
            chance = np.prod(np.minimum(1, rounding / spread))
            is_exact = (error <= noise).all() and others.std(axis=0).any()
            allowed = rounding if digits else np.minimum(rounding, slack)
            is_near = (error <= allowed + noise).all()
            if is_exact or (is_near and chance < tolerances.SUMMARY_CHANCE):
                return match._replace(is_sure=bool(chance < tolerances.SUMMARY_CHANCE))
    return None
