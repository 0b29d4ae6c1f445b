"""The Norms page: a unit ball beside its dual, with a vector to drag."""

from dataclasses import dataclass, field, replace

import numpy as np
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.numbers import format_number, parse_number
from leastdist.model.norms import lp_norm
from leastdist.model.problem import Kind, NormChoice, NormFamily
from leastdist.teaching import duality
from leastdist.teaching.examples import examples_of
from leastdist.teaching.exhibit import Drawing, Places, paragraphs, shown
from leastdist.ui import workspace
from leastdist.ui.teaching.exhibit_widgets import add_style, block, choice_in_address, live
from leastdist.ui.widgets import show_error

NAMES = {"p": "The p-norm", "weighted": "Weighted", "elliptic": "Elliptic", "mapped": "Mapped"}
FIRST_NUMBERS = {
    NormFamily.WEIGHTED: [1, 4],
    NormFamily.ELLIPTIC: [[1, -0.6], [-0.6, 2]],
    NormFamily.MAPPED: [[1, 0.5], [0, 1]],
}
SMOOTH_RANGE = (1.05, 50.0)  # the slider's nearest stops to 1 and ∞
MAX_REACH = 1e3  # of either ball, since the two share one scale


@dataclass
class NormsState:
    """The handles, and for each family the last numbers that made a norm."""

    places: Places = field(
        default_factory=lambda: {"v": np.array([1.4, 0.5]), "w": np.array([-0.3, 1.0]), "p": np.array([3.0])}
    )
    numbers: dict[NormFamily, np.ndarray] = field(
        default_factory=lambda: {family: np.array(first, float) for family, first in FIRST_NUMBERS.items()}
    )


def norms_page() -> None:
    add_style()
    state = workspace.memory("norms", NormsState)
    name = choice_in_address("Norm", "norm", NAMES, "p")
    family = None if name == "p" else NormFamily(name)
    picture, text = st.columns([2.5, 1], gap="medium")
    with text:
        block(paragraphs(duality.DEFINITIONS[family]))
        choice = _typed_choice(state, family) if family else None
        block(paragraphs(duality.MEANING, *([] if family else [duality.OUTSIDE_THE_THESIS])))
        p = _usable(state.places, choice)
        if st.button("Run Algorithm 1.1 in this norm"):
            problem = replace(examples_of(Kind.LEAST_ERROR)[0].problem, p=p, norm_choice=choice)
            workspace.open_in_player(problem, Kind.LEAST_ERROR)

    def draw(places: Places) -> Drawing:
        drawing = duality.duality_drawing(choice.build(p) if choice else lp_norm(p), places["v"], places["w"])
        if p == places["p"][0] or family is NormFamily.ELLIPTIC:
            return drawing
        return drawing._replace(
            words=[*drawing.words, f"This norm needs $1 < p < ∞$, so it is drawn for $p = {shown(p)}$."]
        )

    with picture:
        live(draw, state.places, "norms", 430, with_slider=family is not NormFamily.ELLIPTIC)


def _usable(places: Places, choice: NormChoice | None) -> float:
    return float(np.clip(places["p"][0], *SMOOTH_RANGE) if choice else places["p"][0])


def _typed_choice(state: NormsState, family: NormFamily) -> NormChoice:
    old, typed = state.numbers[family], []
    for i, row in enumerate(np.atleast_2d(old)):
        with st.container(horizontal=True):
            for j, value in enumerate(row):
                label = f"Weight {j + 1}" if old.ndim == 1 else f"M, row {i + 1}, column {j + 1}"
                key = f"{family} {label}"
                if workspace.widget_value(key) is None:
                    workspace.set_widget_value(key, format_number(value))
                typed.append((st.text_input(label, key=key), label))
    try:
        numbers = np.reshape([parse_number(text, label) for text, label in typed], old.shape)
        _refuse_if_undrawable(NormChoice(family, numbers))
        state.numbers[family] = numbers
    except InputError as error:
        show_error(f"{error} Until that is mended, the picture shows the norm as it was before.")
    return NormChoice(family, state.numbers[family])


@np.errstate(all="ignore")
def _refuse_if_undrawable(choice: NormChoice) -> None:
    for norm in map(choice.build, SMOOTH_RANGE):
        if not all(one(axis) <= MAX_REACH for one in (norm, norm.dual()) for axis in np.eye(2)):
            raise InputError("One ball would be too small to see beside the other. Use numbers nearer to 1.")
