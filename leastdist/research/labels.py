"""What a sweep's rows call a function. No two get the same label."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain, count
from typing import Any

from leastdist.methods.method import Method
from leastdist.methods.own import name_of


def labelled(values: list[Any], taken: Iterable[str]) -> dict[Any, Any]:
    """Each value under what its rows will show. A number or a name shows itself, and maps to None."""
    by_label: dict[Any, Any] = {}
    reserved = set(taken)
    for value in values:
        if isinstance(value, str | float):
            by_label[value] = None
            continue
        name = value.name if isinstance(value, Method) else _label(value)
        labels = chain([name], (f"{name} #{number}" for number in count(2)))
        by_label[next(label for label in labels if label not in by_label and label not in reserved)] = value
    return by_label


def _label(function: Callable[..., Any]) -> str:
    """Its name, and for a partial the plain values that tell it from its kin."""
    keywords = function.keywords if isinstance(function, partial) else {}
    plain = [f"{key}={value}" for key, value in keywords.items() if isinstance(value, int | float | str)]
    return name_of(function) + (f"({', '.join(plain)})" if plain else "")
