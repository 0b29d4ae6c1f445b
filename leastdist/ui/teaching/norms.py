"""The Norms page: a unit ball beside its dual, with a vector to drag."""

from dataclasses import dataclass, field, replace

import numpy as np
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.numbers import format_number, parse_number
from leastdist.model.norms import lp_norm
from leastdist.model.problem import Kind, NormChoice, NormFamily
from leastdist.numerics.arrays import Array
from leastdist.pictures.scenes.norm_balls import STEP
from leastdist.teaching import duality
from leastdist.teaching.examples import examples_of
from leastdist.teaching.exhibit import Drawing, Places, paragraphs, shown
from leastdist.ui import workspace
from leastdist.ui.teaching.address import (
    choice_in_address,
    keep_numbers_in_address,
    numbers_from_address,
    place_from_address,
    restored,
)
from leastdist.ui.teaching.exhibit_widgets import add_style, block, live
from leastdist.ui.widgets import show_error

NAMES = {"p": "The p-norm", "weighted": "Weighted", "elliptic": "Elliptic", "mapped": "Mapped"}
FIRST_PLACES = {"v": np.array([1.4, 0.5]), "w": np.array([-0.3, 1.0]), "p": np.array([3.0])}
FIRST_NUMBERS = {
    NormFamily.WEIGHTED: np.array([1.0, 4.0]),
    NormFamily.ELLIPTIC: np.array([[1, -0.6], [-0.6, 2]]),
    NormFamily.MAPPED: np.array([[1, 0.5], [0, 1]]),
}
SMOOTH_RANGE = (1.05, 50.0)  # the slider's nearest stops to 1 and ∞
MAX_REACH = 1e3  # of either ball, since the two share one scale


@dataclass
class NormsState:
    """The handles, and for each family the text of its fields and the last numbers that made a norm."""

    name: str = "p"
    places: Places = field(default_factory=lambda: dict(FIRST_PLACES))
    numbers: dict[NormFamily, Array] = field(default_factory=lambda: dict(FIRST_NUMBERS))
    texts: dict[str, str] = field(default_factory=dict)

    def read_address(self) -> None:
        for family, first in FIRST_NUMBERS.items():
            names = (_field_name(family, index) for index in np.ndindex(first.shape))
            self.texts |= {name: text for name in names if (text := workspace.from_address(name)) is not None}
        for name in ("v", "w"):
            self.places[name] = place_from_address(name, FIRST_PLACES[name], STEP)
        self.places["p"] = numbers_from_address("p", FIRST_PLACES["p"], _is_on_slider)
        for family, first in FIRST_NUMBERS.items():
            numbers = numbers_from_address(family.value, first, lambda numbers: np.isfinite(numbers).all())
            _refuse_if_undrawable(NormChoice(family, numbers))
            self.numbers[family] = numbers

    def keep_in_address(self) -> None:
        for name, place in self.places.items():
            keep_numbers_in_address(name, place, FIRST_PLACES[name])
        for family, numbers in self.numbers.items():
            keep_numbers_in_address(family.value, numbers, FIRST_NUMBERS[family])
            for index, value in np.ndenumerate(numbers):
                name = _field_name(family, index)
                text = self.texts.get(name)
                # An address drops an empty text, so a space stands for it.
                workspace.keep_in_address(name, None if text in (None, format_number(value)) else text or " ")


def norms_page() -> None:
    add_style()
    state = restored("norms", NormsState, NormsState.read_address)
    name = state.name = choice_in_address("Norm", "norm", NAMES, state.name)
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
    state.keep_in_address()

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


def _is_on_slider(p: Array) -> bool:
    return bool(1 <= p[0] <= SMOOTH_RANGE[1] or p[0] == np.inf)


def _field_name(family: NormFamily, index: tuple[int, ...]) -> str:
    return family.value + "".join(str(i + 1) for i in index)


def _field(state: NormsState, family: NormFamily, index: tuple[int, ...]) -> tuple[str, str]:
    """Its text and its label."""
    name, first = _field_name(family, index), index[0] + 1
    label = f"Weight {first}" if len(index) == 1 else f"M, row {first}, column {index[1] + 1}"

    def keep() -> None:
        state.texts[name] = workspace.widget_value(name)

    text = state.texts.setdefault(name, format_number(state.numbers[family][index]))
    st.text_input(label, on_change=keep, **workspace.showing(name, text))
    return text, label


def _typed_choice(state: NormsState, family: NormFamily) -> NormChoice:
    old, typed = state.numbers[family], []
    for row in np.ndindex(old.shape[:-1]):
        with st.container(horizontal=True):
            typed += [_field(state, family, (*row, column)) for column in range(2)]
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
