"""The iteration table."""

import re
from typing import TYPE_CHECKING

import numpy as np

from leastdist.errors import InputError
from leastdist.io.write.table_columns import AnyTable
from leastdist.methods.certified import NO_HISTORY, CertifiedSolution, method_of

if TYPE_CHECKING:
    import pandas as pd

THESIS_COLUMNS = ("k", "y", "r", "alpha", "lower_bound", "x", "value", "gap")
COLUMNS = ("k", "y", "lower_bound", "x", "value", "gap", "work")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SYMBOLS = {"alpha": "α", "lower_bound": "(b, y)"}


def history_columns(solution: CertifiedSolution) -> dict[str, np.ndarray]:
    """Columns k, y1…, r1…, alpha, lower_bound, x1…, value and gap. A pass with no α has NaN there.

    Other methods than the thesis's have no r and no alpha, and end with their work.
    """
    if not solution.history:
        raise InputError(NO_HISTORY)
    columns = {}
    method = method_of(solution)
    for name in THESIS_COLUMNS if method and method.is_thesis else COLUMNS:
        values = np.array(
            [getattr(record, name) for record in solution.history], int if name == "k" else float
        )
        if values.ndim == 1:
            columns[name] = values
        else:
            columns.update({f"{name}{i}": entries for i, entries in enumerate(values.T, 1)})
    return columns


def history_frame(solution: CertifiedSolution) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(history_columns(solution))


def with_symbols(table: AnyTable) -> dict[str, np.ndarray]:
    """The same columns under headings for readers: y₁, α, (b, y)."""
    return {_symbol(name): np.asarray(values) for name, values in table.items()}


def _symbol(name: str) -> str:
    return name.translate(_SUBSCRIPTS) if re.search(r"\d", name) else _SYMBOLS.get(name, name)
