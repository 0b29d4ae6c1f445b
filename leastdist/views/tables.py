"""The thesis's tables as cells of text."""

import re
from collections.abc import Callable
from dataclasses import replace

from leastdist.io.notation import number
from leastdist.io.stored.link import link_to
from leastdist.io.write.html_table import TextCell
from leastdist.numerics import tolerances
from leastdist.research import tables


def table_cells(table: str, address: Callable[[str], str] = str) -> dict[str, list[TextCell]]:
    """Each row begins with a link to its run, at the `address` that a host gives to the app's."""
    checks, columns = tables.check_table(table), dict[str, list[TextCell]]()
    for name, texts in tables.table_frame(table).items():
        if not columns:
            runs = [check.replay for check in checks]
            cells = [TextCell(run.label, address(link_to(run.problem, run.kind))) for run in runs]
        elif "Δ" in name:
            cells = [TextCell("0" if abs(float(text)) <= tolerances.NOISE else text) for text in texts]
        else:
            is_judged = name in ("ρ printed", "printed ρ is")
            marks = [is_judged and not check.rho_is_optimal for check in checks]
            cells = [TextCell(text, marked=marked) for text, marked in zip(texts, marks, strict=True)]
        columns[name] = list(map(typeset, cells))
    return columns


def typeset(cell: str | TextCell) -> TextCell:
    """With true minus signs and powers of ten."""
    cell = cell if isinstance(cell, TextCell) else TextCell(cell)
    text = re.sub(r"\d(\.\d+)?e[+-]\d+", lambda found: number(float(found[0])), cell.text)
    return replace(cell, text=re.sub(r"(?<!\w)-(?=\d)", "−", text))
