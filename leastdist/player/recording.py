"""Panels and runs as plain data for the browser. Arrays travel once each, as base64."""

import base64
import uuid
from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

import numpy as np

from leastdist.arrays import Array
from leastdist.general_norms import MappedNorm
from leastdist.history import Move
from leastdist.norms import LpNorm
from leastdist.notation import to_html, to_plain, to_runs
from leastdist.scenes.layout import main_views, side_panels
from leastdist.scenes.model import Panel, Track
from leastdist.scenes.run import Run
from leastdist.teaching.listings import LINE_SEARCH, Line
from leastdist.teaching.script import script_of

Data = dict[str, Any]

SHOWN_ENTRIES = 7  # of a vector in a formula; the browser writes … for the last of them
LONG = 2_000  # from this many numbers on, a picture's array travels in single precision
MARKUP: dict[str, Callable[[str], object]] = {"label": to_runs, "title": to_html, "description": to_plain}


class Packer:
    """Collects arrays, and replaces each by its number in the collection."""

    def __init__(self) -> None:
        self.arrays: list[Data] = []
        self._seen: dict[int, tuple[Array, int]] = {}

    def array(self, values: Array, exact: bool = False) -> int:
        if id(values) not in self._seen:
            # Keeping the array keeps its id from being used again.
            self._seen[id(values)] = values, len(self.arrays)
            single = not exact and values.size > LONG and _fits_single_precision(values)
            raw = np.ascontiguousarray(values, "<f4" if single else "<f8").tobytes()
            self.arrays.append(
                {"shape": values.shape, "single": single, "data": base64.b64encode(raw).decode()}
            )
        return self._seen[id(values)][1]

    def pack(self, thing: Any, exact: bool = False) -> Any:
        if isinstance(thing, Track):
            return {"track": self.array(thing.values, exact)}
        if isinstance(thing, np.ndarray):
            return {"fixed": self.array(thing, exact)}
        if isinstance(thing, list | tuple):
            return [self.pack(item, exact) for item in thing]
        if not is_dataclass(thing):
            return thing
        # A chart may show the last digits of a number, whereas geometry is never magnified that far.
        exact = exact or (isinstance(thing, Panel) and not thing.equal_axes and thing.key != "line search")
        packed: Data = {"plain_title": to_plain(thing.title)} if isinstance(thing, Panel) else {}
        for field in fields(thing):
            value = getattr(thing, field.name)
            if field.name == "axis_names":
                packed[field.name] = [to_runs(name) for name in value]
            elif field.name in MARKUP:
                packed[field.name] = MARKUP[field.name](value)
            elif field.default is MISSING or value is not field.default:
                packed[field.name] = self.pack(value, exact)
        return packed


def pack_panels(panels: Sequence[Panel]) -> Data:
    packer = Packer()
    return {"panels": packer.pack(list(panels)), "arrays": packer.arrays}


def record(run: Run, tol: float) -> Data:
    """All that the player needs to show a run."""
    packer, script, views = Packer(), script_of(run, tol), main_views(run)
    stages = {stage: index for index, stage in enumerate(dict.fromkeys(stage for _, stage in script.steps))}
    steps = np.array([(k, stages[stage]) for k, stage in script.steps], dtype=float)
    return {
        "id": uuid.uuid4().hex,
        "title": script.title,
        "caption": _caption(run),
        "listing": [_line(line) for line in script.listing],
        "stages": [
            {"line": s.line, "phase": s.phase, "formula": to_html(s.formula), "sentence": to_html(s.sentence)}
            for s in stages
        ],
        "steps": packer.array(steps),
        "numbers": {name: packer.array(_head(values), exact=True) for name, values in script.numbers.items()},
        "views": packer.pack(views),
        "side": packer.pack(side_panels(run, views, tol)),
        "search": _line_searches(run, packer),
        "arrays": packer.arrays,
    }


def _line_searches(run: Run, packer: Packer) -> Data | None:
    trials = [r.ascent.trials for r in run.history if r.ascent and r.ascent.trials is not None]
    if not trials:
        return None
    moves = [
        {"name": m.name.lower(), "line": _line(LINE_SEARCH[m][0]), "sentence": to_html(LINE_SEARCH[m][1])}
        for m in Move
    ]
    return {"moves": moves, "trials": packer.array(np.vstack(trials), exact=len(trials) < LONG / 4)}


def _caption(run: Run) -> str:
    norm = run.instance.norm
    name = str(norm).replace("l_", "p = ") if isinstance(norm, LpNorm | MappedNorm) else "own norm"
    fractions = {r.ascent.fraction for r in run.history if r.ascent and r.ascent.fraction}
    return f"{name}, λ = {fractions.pop():.3g}" if len(fractions) == 1 else name


def _line(line: Line) -> Data:
    return {"number": line.number, "text": to_html(line.text), "nested": line.nested}


def _head(values: Array) -> Array:
    return values[:, :SHOWN_ENTRIES] if values.ndim == 2 and values.shape[1] > SHOWN_ENTRIES else values


def _fits_single_precision(values: Array) -> bool:
    return bool(1e-15 < np.abs(values[np.isfinite(values)]).max(initial=0) < 1e30)
