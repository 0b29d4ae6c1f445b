"""What is copied along with a system and is no part of it: its answer, a hint, or the next exercise."""

import re
from itertools import pairwise

from leastdist.io.numbers import quoted
from leastdist.io.read.formats.equation_system import Equation
from leastdist.io.read.formats.equation_text import RELATION, Statement

_REMARK = (
    r"(?:(?:the|my|initial|starting|first|final|expected|exact|optimal) )*"
    r"(?:answers?|ans\.?|solutions?|hints?|tip|guess|check|(?<= )(?:point|values?))"
)
_HEADING = re.compile(rf"(?i){_REMARK}|(?:exercise|problem|question|task|part|example|system)\b.*")


def without_remarks(statements: list[Statement], warnings: list[str]) -> list[Statement]:
    """A label such as `Answer:` holds for the rest of its line."""
    labels = {each.line: each.label for each in statements if re.fullmatch(f"(?i){_REMARK}", each.label)}
    kept: list[Statement] = []
    remarks: dict[int, str] = {}
    for each in statements:
        if each.line in remarks or (each.label == labels.get(each.line) and each.text):
            remarks[each.line] = remarks.get(each.line, "") + each.text
        else:
            kept.append(each)
    warnings += [
        f"Left out {quoted(labels[line])} in line {line}. If it belongs to the system, remove that label."
        for line, text in remarks.items()
        if RELATION.search(text)
    ][:5]
    return kept


def doubts_about_layout(equations: list[Equation], statements: list[Statement]) -> list[str]:
    """The first place where something else than the system may begin."""
    rows = [each for each in equations if not each.is_sign_condition]
    headings = [each for each in statements if _HEADING.fullmatch(each.label or each.text)]
    labelled = [each.source for each in rows[1:] if each.source.label and each.source.mark]
    for each in headings if rows else ():
        is_row_label = each.text and each.label and 2 * len(labelled) >= len(rows) - 1 > 1
        if rows[0].source.line < each.line <= rows[-1].source.line and not is_row_label:
            return [_two_parts(each.line)]
    unknowns: set[str] = set()
    for count, (before, after) in enumerate(pairwise(rows[:-1]), 1):
        unknowns.update(before.unknowns)
        if before.is_equality and count >= max(2, len(unknowns)) and after.source.line > before.source.line:
            first, second = rows[0].source, rows[1].source
            is_apart = after.source.line - before.source.line > 1 >= second.line - first.line
            mark = after.source.mark  # of the next item, or of a numbering that starts again
            is_next_item = mark and first.mark and (not second.mark or mark == first.mark != second.mark)
            if is_apart or is_next_item or first.line == before.source.line:
                return [_two_parts(after.source.line)]
    if labelled and not rows[0].source.label and 2 * len(labelled) <= len(rows):
        line, _, label, *_ = labelled[0]
        return [f"{quoted(label)} in line {line} was taken as an equation. If it is a remark, remove it."]
    return []


def _two_parts(line: int) -> str:
    return (
        f"Another exercise or an answer may begin in line {line}. All the equations were read as one system."
    )
