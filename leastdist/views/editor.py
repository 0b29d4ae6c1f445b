"""The fields in which a problem is chosen and typed, and the actions that they lead to."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from leastdist.io.notation import number
from leastdist.io.write.statement import row_words, statement_of, unknown_symbol
from leastdist.methods.registry import methods
from leastdist.model.constraint_edits import other_rows, unless_usual
from leastdist.model.problem import Kind, NormFamily
from leastdist.model.schedules import SCHEDULES
from leastdist.player.recording import Data
from leastdist.player.session import fields
from leastdist.player.session.actions import Action, Load, Type
from leastdist.player.session.bound_texts import read_entries, shared_entry, with_entry
from leastdist.player.session.contents import Contents
from leastdist.player.session.state import PageState
from leastdist.teaching.examples import Example, example_like
from leastdist.views.controls import Control, Notice
from leastdist.views.pictures import Message

FAMILIES = {
    "": "The p-norm",
    NormFamily.WEIGHTED.value: "Weighted: (Σ wᵢ|vᵢ|ᵖ)¹ᐟᵖ",
    NormFamily.ELLIPTIC.value: "Elliptic: √(vᵀMv)",
    NormFamily.MAPPED.value: "Mapped: ‖Mv‖ₚ",
}
SCHEDULES_HELP = f"A number between 0 and 1, or one that varies with k: {', '.join(SCHEDULES)}."
MAX_NORM_SIZE, COLUMNS_AT_A_TIME, MOST_ROWS = 40, 30, 10
SETTINGS_TITLE, NORM_TITLE = "ε, λ and the iteration limit", "Another norm"
ONES_LABEL = "Add a column of ones"
PASTE_LABEL, PASTE_EXAMPLE = "Paste a table or code", "A = [1 0; 1 1; 1 2]\nb = [3; 1; 1/2]"
PIN_HELP = (
    "Pin a run, change p, λ, the method or the problem, and step through the two together. "
    "With Shift, ← and → jump an iteration."
)

Group = tuple[list[Control], str]  # fields, and a remark beneath them


def heading(contents: Contents, usual: str) -> str:
    """A page that solves a problem with constraints of its own states that problem."""
    if unless_usual(constraints := contents.problem.constraints, contents.kind) is None:
        return usual
    return f"{usual.partition(':')[0]}: {statement_of(contents.kind, constraints)}"


def example_list(contents: Contents, offered: Sequence[Example]) -> tuple[Control, str]:
    problem, kind = contents.problem, contents.kind
    shown = example_like(problem, kind, offered)
    if shown and statement_of(kind, shown.problem.constraints) != statement_of(kind, problem.constraints):
        shown = None
    names = {example.name: example.name for example in offered}
    control = Control("example", "Example", "list", shown and shown.name, names, help="Your own problem")
    return control, shown.point if shown else "Type numbers such as .07, 1e-3, 1/3 or −2."


def loading(name: str, offered: Sequence[Example], contents: Contents) -> Load:
    example = next(example for example in offered if example.name == name)
    return Load(replace(example.problem, method=contents.problem.method), example.without)


def method_list(contents: Contents) -> Control:
    """A method from a link or another page stays in the list, so that the page can say why it fails."""
    names = {name: method.heading for name, method in methods().items() if contents.kind in method.kinds}
    chosen = contents.shown(fields.METHOD)
    names.setdefault(chosen, methods()[chosen].heading if chosen in methods() else chosen)
    return _field(contents, fields.METHOD, "Method", "list", options=names)


def exponent_field(contents: Contents) -> Control:
    choice = contents.problem.norm_choice
    return _field(
        contents, fields.EXPONENT, "p", disabled=bool(choice and choice.family is NormFamily.ELLIPTIC)
    )


def settings_fields(contents: Contents) -> Group:
    controls = [
        _field(contents, name, label, help=SCHEDULES_HELP * (name == "step_fraction"))
        for name, label in fields.SETTINGS.items()
    ]
    newton = _field(contents, fields.NEWTON, "Newton steps in the line search", "check")
    remark = "λ and the Newton steps belong to the thesis method alone."
    return [*controls, newton], remark * bool(contents.problem.method)


def norm_fields(contents: Contents) -> Group:
    kind, choice = contents.kind, contents.problem.norm_choice
    if choice is None and kind is Kind.LEAST_DISTANCE:
        return [], "Algorithm 3.1 needs the p-norm, because it lifts x into one more dimension."
    if choice is None and kind.measured_size(contents.problem.A) > MAX_NORM_SIZE:
        return [], f"Here other norms take up to {MAX_NORM_SIZE} entries. From Python they take any number."
    family = _field(contents, fields.FAMILY, "Norm", "list", options=FAMILIES)
    controls = [replace(family, value=family.value or "")]
    if choice:
        controls.append(
            _field(contents, fields.NORM_NUMBERS, fields.norm_numbers_label(choice.family), "lines")
        )
    return controls, ""


def has_other_norm(contents: Contents) -> bool:
    return contents.problem.norm_choice is not None or fields.FAMILY in contents.faults


def pin_label(page: PageState) -> str:
    return "Unpin" if page.pinned else "Pin this run"


def fault_notices(contents: Contents) -> list[Notice]:
    ending = "Until that is mended, the page uses what stood there before."
    return [Notice("warning", f"{fault} {ending}") for fault in list(contents.faults.values())[:1]]


def grid_data(contents: Contents) -> Data | Notice:
    """Or a summary, where the grid would be too large."""
    if not fields.fits_the_grid(problem := contents.problem):
        ranges = (f"from {number(v.min(), 4)} to {number(v.max(), 4)}" for v in (problem.A, problem.b))
        text = "A is {:,} × {:,}, too large for the grid. Its entries run {}, and b's {}."
        return Notice("info", text.format(*problem.A.shape, *ranges))
    cells = contents.shown(fields.GRID)
    return {
        "cells": cells,
        "faults": list(fields.read_cells(cells)[1]) if fields.GRID in contents.faults else [],
        "names": problem.column_names,
        "limits": (fields.MAX_ROWS, fields.MAX_COLUMNS),
    }


def grid_action(contents: Contents, message: Message) -> Action:
    """The cells that were not typed in may be out of date, since a drag can still have been on its way."""
    cells, changed = message["cells"], message.get("changed")
    current = contents.shown(fields.GRID)
    if changed is None or list(map(len, current)) != list(map(len, cells)):
        return Type(fields.GRID, cells)
    merged = [list(row) for row in current]
    for i, j in changed:
        merged[i][j] = cells[i][j]
    return Type(fields.GRID, merged)


def bounds_data(contents: Contents, first: int = 0) -> Data:
    names, entries = contents.problem.column_names, contents.shown(fields.BOUNDS)
    faults = read_entries(entries)[1] if fields.BOUNDS in contents.faults else {}
    shared = shared_entry(entries)
    columns = [
        {
            "column": j,
            "symbol": unknown_symbol(j),
            "name": names[j] if names else "",
            "entry": entries[j],
            "faulty": j in faults,
        }
        for j in range(len(entries))[first : first + COLUMNS_AT_A_TIME]
    ]
    every = {"column": None, "symbol": "All of x", "name": "", "entry": shared}
    return {
        "all": every | {"faulty": bool(shared and faults)},
        "columns": columns,
        "sum": contents.shown(fields.SUM),
    }


def bounds_actions(contents: Contents, message: Message) -> Iterator[Action]:
    entries = contents.shown(fields.BOUNDS)
    for column, entry in message["changes"]:
        entries = with_entry(entries, column, entry)
    yield Type(fields.BOUNDS, entries)
    if message["sum"] is not None:
        yield Type(fields.SUM, message["sum"])


def further_rows(contents: Contents) -> tuple[list[int], list[str], str]:
    """The constraints beyond the bounds, the words of the first few, and a remark on the rest."""
    if not (constraints := contents.problem.constraints):
        return [], [], ""
    rows = other_rows(constraints)
    rest = f"And {len(rows) - MOST_ROWS:,} more, which the problem file lists." * (len(rows) > MOST_ROWS)
    return rows, [row_words(constraints, row) for row in rows[:MOST_ROWS]], rest


def _field(contents: Contents, name: str, label: str, type: Any = "text", **more: Any) -> Control:
    return Control(name, label, type, contents.shown(name), fault=contents.faults.get(name, ""), **more)
