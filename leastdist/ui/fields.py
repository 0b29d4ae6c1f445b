"""The fields beside the grid: p, the thesis method's settings, and the choice of norm."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from leastdist.methods.registry import methods
from leastdist.model.problem import Kind, NormFamily
from leastdist.model.schedules import SCHEDULES
from leastdist.player.session.actions import Type
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import (
    EXPONENT,
    FAMILY,
    METHOD,
    NEWTON,
    NORM_NUMBERS,
    SETTINGS,
    norm_numbers_label,
)
from leastdist.ui import workspace
from leastdist.ui.widgets import show_error

FAMILIES = {
    "The p-norm": None,
    "Weighted: (Σ wᵢ|vᵢ|ᵖ)¹ᐟᵖ": NormFamily.WEIGHTED.value,
    "Elliptic: √(vᵀMv)": NormFamily.ELLIPTIC.value,
    "Mapped: ‖Mv‖ₚ": NormFamily.MAPPED.value,
}
SCHEDULES_HELP = f"A number between 0 and 1, or one that varies with k: {', '.join(SCHEDULES)}."
MAX_NORM_SIZE = 40


def exponent_field(contents: Contents) -> None:
    choice = contents.problem.norm_choice
    _field(
        st.text_input, "p", contents, EXPONENT, disabled=bool(choice and choice.family is NormFamily.ELLIPTIC)
    )


def method_field(contents: Contents) -> None:
    """A method from a link or another page stays in the list, so that the page can say why it fails."""
    names = {name: method.heading for name, method in methods().items() if contents.kind in method.kinds}
    chosen = contents.shown(METHOD)
    names.setdefault(chosen, methods()[chosen].heading if chosen in methods() else chosen)
    _field(st.selectbox, "Method", contents, METHOD, options=list(names), format_func=names.get)


def settings_fields(contents: Contents) -> None:
    for name, label in SETTINGS.items():
        _field(st.text_input, label, contents, name, help=SCHEDULES_HELP if name == "step_fraction" else None)
    _field(st.checkbox, "Newton steps in the line search", contents, NEWTON)
    if contents.problem.method:
        st.caption("λ and the Newton steps belong to the thesis method alone.")
    show_faults(contents, *SETTINGS)


def norm_fields(contents: Contents) -> None:
    kind, choice = contents.kind, contents.problem.norm_choice
    if kind is Kind.LEAST_DISTANCE and choice is None:
        st.caption("Algorithm 3.1 needs the p-norm, because it lifts x into one more dimension.")
        return
    if kind.measured_size(contents.problem.A) > MAX_NORM_SIZE and choice is None:
        st.caption(f"Here other norms take up to {MAX_NORM_SIZE} entries. From Python they take any number.")
        return

    key = f"norm {workspace.page_name(kind)}"

    def choose() -> None:
        workspace.act(Type(FAMILY, FAMILIES[workspace.widget_value(key)]), kind)

    chosen = next(label for label in FAMILIES if FAMILIES[label] == contents.shown(FAMILY))
    st.selectbox("Norm", list(FAMILIES), on_change=choose, **workspace.showing(key, chosen))
    if choice:
        _field(st.text_area, norm_numbers_label(choice.family), contents, NORM_NUMBERS)
    show_faults(contents, FAMILY, NORM_NUMBERS)


def show_faults(contents: Contents, *names: str) -> None:
    with st.container(key=f"slot-fault-{names[0]}"):
        for name in names:
            if name in contents.faults:
                show_error(contents.faults[name])


def _field(widget: Callable[..., Any], label: str, contents: Contents, name: str, **options: Any) -> None:
    key = f"{label} {workspace.page_name(contents.kind)}"

    def submit() -> None:
        if not workspace.is_out_of_date(key):
            workspace.act(Type(name, workspace.widget_value(key)), contents.kind)

    widget(label, on_change=submit, **workspace.showing(key, contents.shown(name)), **options)
