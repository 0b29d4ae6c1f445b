"""What the teaching pages keep in the address, so that a reload or a link gives back what was there."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

import numpy as np
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.numbers import quoted
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.ui import workspace
from leastdist.ui.widgets import as_text

T = TypeVar("T")

FARTHEST = 1e6  # of a handle from the origin, in steps


def choice_in_address(label: str, name: str, options: Mapping[str, str], default: str) -> str:
    """Radio buttons for the part `name` of the address. `options` maps its values to their labels."""
    chosen, key = st.query_params.get(name, default), f"address {name}"
    known = chosen in options

    def choose() -> None:
        st.query_params[name] = workspace.widget_value(key)

    st.radio(
        label,
        options,
        format_func=options.__getitem__,
        **workspace.showing(key, chosen if known else default),
        on_change=choose,
        horizontal=True,
        label_visibility="collapsed",
    )
    with st.container(key=f"slot-{name}"):
        if known:
            workspace.keep_in_address(name, chosen)
        else:
            st.warning(f"The link's “{name}” is none of {', '.join(options)}, so this shows {default}.")
    return chosen if known else default


def restored(key: str, factory: Callable[[], T], read_address: Callable[[T], None]) -> T:
    """A visitor's state for one page. The address fills it once, and from then on follows it."""

    def first() -> T:
        state = factory()
        try:
            read_address(state)
        except InputError as error:
            st.warning(as_text(str(error)))
        return state

    with st.container(key=f"slot-{key}"):
        return workspace.memory(key, first)


def shows_problem_of_address(kind: Kind) -> bool:
    """Whether work that the address holds belongs to the problem on screen."""
    page = workspace.page_state(kind)
    return page.is_linked or workspace.from_address("problem") in (None, page.contents.token)


def drop_from_address(names: Iterable[str]) -> None:
    for name in names:
        workspace.keep_in_address(name, None)


def keep_numbers_in_address(name: str, numbers: Array, usual: Array) -> None:
    text = "_".join(repr(float(entry)).removesuffix(".0") for entry in numbers.ravel())
    workspace.keep_in_address(name, None if np.array_equal(numbers, usual) else text)


def numbers_from_address(name: str, usual: Array, allowed: Callable[[Array], object]) -> Array:
    """In the shape of `usual`, which stands in if the address has none."""
    text = workspace.from_address(name)
    if text is None:
        return usual
    try:
        numbers = np.array([float(cell) for cell in text.split("_")]).reshape(usual.shape)
        if allowed(numbers):
            return numbers
    except ValueError:
        pass
    raise InputError(f"The link's “{name}” is {quoted(text)}, which this picture cannot show.")


def place_from_address(name: str, usual: Array, step: float) -> Array:
    """The place of a handle that moves by this step."""
    place = numbers_from_address(name, usual, lambda place: np.abs(place).max() <= FARTHEST * step)
    return np.where(np.abs(place) < tolerances.NOISE * step, 0, place)
