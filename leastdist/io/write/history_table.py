"""The iteration table."""

import re

import numpy as np
import pandas as pd

from leastdist.errors import InputError
from leastdist.methods.certified import NO_HISTORY, CertifiedSolution, method_of

THESIS_COLUMNS = ("k", "y", "r", "alpha", "lower_bound", "x", "value", "gap")
COLUMNS = ("k", "y", "lower_bound", "x", "value", "gap", "work")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SYMBOLS = {"alpha": "α", "lower_bound": "(b, y)"}


def history_frame(solution: CertifiedSolution) -> pd.DataFrame:
    """Columns k, y1…, r1…, alpha, lower_bound, x1…, value and gap. A pass with no α has NaN there.

    Other methods than the thesis's have no r and no alpha, and end with their work.
    """
    if not solution.history:
        raise InputError(NO_HISTORY)
    blocks = []
    method = method_of(solution)
    for name in THESIS_COLUMNS if method and method.is_thesis else COLUMNS:
        values = np.array(
            [getattr(record, name) for record in solution.history], int if name == "k" else float
        )
        columns = [name] if values.ndim == 1 else [f"{name}{i + 1}" for i in range(values.shape[1])]
        blocks.append(pd.DataFrame(values, columns=columns, copy=False))
    return pd.concat(blocks, axis=1)


def with_symbols(frame: pd.DataFrame) -> pd.DataFrame:
    """The same table under headings for readers: y₁, α, (b, y)."""
    return frame.rename(
        columns=lambda name: (
            name.translate(_SUBSCRIPTS) if re.search(r"\d", name) else _SYMBOLS.get(name, name)
        )
    )
