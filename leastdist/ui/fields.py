"""The fields beside the grid: p, the thesis method's settings, and the choice of norm."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.numbers import format_number, parse_exponent, parse_number
from leastdist.model.problem import Kind, NormChoice, NormFamily, Problem
from leastdist.ui import workspace
from leastdist.ui.drafts import drafts_for

FAMILIES = {
    "The p-norm": None,
    "Weighted: (Σ wᵢ|vᵢ|ᵖ)¹ᐟᵖ": NormFamily.WEIGHTED,
    "Elliptic: √(vᵀMv)": NormFamily.ELLIPTIC,
    "Mapped: ‖Mv‖ₚ": NormFamily.MAPPED,
}
MAX_NORM_SIZE = 40

Change = Callable[[Problem, Any], Problem]


def exponent_field(problem: Problem, kind: Kind) -> None:
    elliptic = problem.norm_choice is not None and problem.norm_choice.family is NormFamily.ELLIPTIC
    shown = format_number(problem.p or 2)
    _field(
        st.text_input,
        "p",
        kind,
        shown,
        lambda old, text: replace(old, p=parse_exponent(text)),
        disabled=elliptic,
    )


def settings_fields(problem: Problem, kind: Kind) -> None:
    def setting(name: str, read: Callable[[Any], Any]) -> Change:
        return lambda old, typed: replace(old, settings=replace(old.settings, **{name: read(typed)}))

    for label, name in (
        ("Tolerance ε", "tol"),
        ("Step fraction λ", "step_fraction"),
        ("Iteration limit", "max_iter"),
    ):
        read = _number_reader(label)
        _field(
            st.text_input, label, kind, format_number(getattr(problem.settings, name)), setting(name, read)
        )
    _field(
        st.checkbox, "Newton steps in the line search", kind, problem.settings.newton, setting("newton", bool)
    )


def norm_fields(problem: Problem, kind: Kind) -> None:
    size, choice = kind.measured_size(problem.A), problem.norm_choice
    if kind is Kind.LEAST_DISTANCE:
        st.caption("Algorithm 3.1 needs the p-norm, because it lifts x into one more dimension.")
        return
    if size > MAX_NORM_SIZE and choice is None:
        st.caption(f"Here other norms take up to {MAX_NORM_SIZE} entries. From Python they take any number.")
        return

    def choose(old: Problem, label: str) -> Problem:
        for name in ("Weights", "M"):
            drafts_for(kind).drop(name)
        family = FAMILIES[label]
        return replace(old, norm_choice=NormChoice(family, _first_numbers(family, size)) if family else None)

    def retype(old: Problem, text: str) -> Problem:
        assert choice is not None
        rows = _read_rows(text, label)
        return replace(
            old, norm_choice=NormChoice(choice.family, rows.ravel() if label == "Weights" else rows)
        )

    shown = next(label for label, family in FAMILIES.items() if family is (choice and choice.family))
    _field(st.selectbox, "Norm", kind, shown, choose, options=list(FAMILIES))
    if choice:
        label = "Weights" if choice.family is NormFamily.WEIGHTED else "M"
        text = "\n".join(" ".join(map(format_number, row)) for row in np.atleast_2d(choice.numbers))
        _field(st.text_area, label, kind, text, retype)


def _field(
    widget: Callable[..., Any], label: str, kind: Kind, shown: Any, change: Change, **options: Any
) -> None:
    """A widget that shows the problem's own value, or else what was typed and refused."""
    key = f"{label} {kind.value}"

    def accept(typed: Any) -> None:
        changed = change(workspace.problem_for(kind), typed)
        changed.norm(kind)
        workspace.amend(changed, kind)

    def submit() -> None:
        drafts_for(kind).submit(label, workspace.widget_value(key), accept)

    workspace.set_widget_value(key, drafts_for(kind).texts.get(label, shown))
    widget(label, key=key, on_change=submit, **options)


def _number_reader(place: str) -> Callable[[str], float]:
    return lambda text: parse_number(text, place)


def _first_numbers(family: NormFamily, size: int) -> np.ndarray:
    """A valid choice to start from, whose ball visibly differs from the plain one."""
    if family is NormFamily.WEIGHTED:
        return 1.0 + 3 * (np.arange(size) % 2)
    above = 0.4 * np.eye(size, k=1)
    return np.eye(size) + above + (above.T if family is NormFamily.ELLIPTIC else 0)


def _read_rows(text: str, name: str) -> np.ndarray:
    """Rows end at a line break or a semicolon; spaces part the numbers, and a comma may come before them."""
    lines = [
        re.split(r",?\s+", line.strip()) for line in re.split(r"[;\n]", text.strip(" \n[]")) if line.strip()
    ]
    if not lines:
        raise InputError(f"{name} is empty. Type numbers with spaces between them.")
    for index, cells in enumerate(lines):
        if len(cells) != len(lines[0]):
            raise InputError(
                f"Row {index + 1} of {name} has {len(cells)} entries, but row 1 has {len(lines[0])}."
            )
        if any("," in cell for cell in cells):
            raise InputError(
                f"Row {index + 1} of {name} has a comma inside a number. Use points and spaces: 1.5 2."
            )
    places = [
        [f"{name}, row {i + 1}, column {j + 1}" for j in range(len(lines[0]))] for i in range(len(lines))
    ]
    return np.array([list(map(parse_number, cells, row)) for cells, row in zip(lines, places, strict=True)])
