"""The one assumption that a proof may need, in words."""

from collections.abc import Sequence

from leastdist.proof.neighbours import Dependence

MOST_NAMED = 12


def caveat_about(rows: Dependence | None, columns: Dependence | None) -> str | None:
    """`rows` is what x needed of A and b, and `columns` is what y needed of A."""
    claims = []
    if rows:
        where = ", leaving out the unknowns that are 0," if rows.on_support else ""
        claims.append(_claim("row", rows, f" of A and b{where}"))
    if columns:
        where = ", in the rows that y uses," if columns.on_support else ""
        claims.append(_claim("column", columns, f" of A{where}"))
    if not claims:
        return None
    return (
        f"{' '.join(claims)} The result holds if that is what was meant, as with 0.1 + 0.2 = 0.3. "
        "Taken to their last binary digit, the numbers may have another answer."
    )


def joined(one: Dependence | None, other: Dependence | None) -> Dependence | None:
    if not (one and other):
        return one or other
    return Dependence(tuple(sorted({*one.rows, *other.rows})), one.on_support or other.on_support)


def listed(word: str, indices: Sequence[int]) -> str:
    """As in "columns 1, 2 and 4"."""
    names = [str(index + 1) for index in indices[:MOST_NAMED]]
    if len(indices) > MOST_NAMED:
        names.append(f"{len(indices) - MOST_NAMED:,} more")
    return f"{word} {names[0]}" if len(names) == 1 else f"{word}s {', '.join(names[:-1])} and {names[-1]}"


def _claim(word: str, dependence: Dependence, of: str) -> str:
    return (
        f"{listed(word, dependence.rows).capitalize()}{of} are dependent to within rounding, "
        "and were taken as exactly dependent."
    )
