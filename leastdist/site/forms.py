"""The views' fields, grouped as a published problem page lays them out."""

from collections.abc import Sequence

from leastdist.io.write.preview import describe, preview
from leastdist.player.recording import Data
from leastdist.player.session import fields
from leastdist.player.session.contents import Contents
from leastdist.player.session.state import PageState
from leastdist.site.pasting import Pasted
from leastdist.teaching.examples import examples_of
from leastdist.views import editor
from leastdist.views.controls import Control, Notice

UNDO, REMOVE, TEXT, ONES, READ = "undo", "remove", "text", "ones", "read"


def form(
    controls: Sequence[Control] = (),
    remark: str = "",
    notices: Sequence[Notice] = (),
    *,
    title: str = "",
    preview: str = "",
    is_open: bool = False,
) -> Data:
    """In the shape of `FormPartData` in `web/messages.d.ts`. One with a title is folded."""
    return {
        "title": title,
        "controls": [control.data() for control in controls],
        "remark": remark,
        "notices": [notice.data() for notice in notices],
        "preview": preview,
        "open": is_open,
    }


def editor_data(page: PageState, pasted: Pasted) -> Data:
    contents = page.contents
    grid, (examples, remark) = (
        editor.grid_data(contents),
        editor.example_list(contents, examples_of(contents.kind)),
    )
    summary = [grid] if isinstance(grid, Notice) else []
    undo = Control(UNDO, "Undo", "button", disabled=not page.earlier)
    has_faulty_settings = bool(contents.faults.keys() & fields.SETTINGS.keys())
    forms = {
        "examples": form([examples], remark),
        "method": form([editor.method_list(contents)]),
        "cells": form(notices=[*summary, *_faults(contents, fields.GRID)]),
        "rows": _further_rows(contents),
        "exponent": form([editor.exponent_field(contents), undo]),
        "paste": _pasting(pasted),
        "settings": form(
            *editor.settings_fields(contents), title=editor.SETTINGS_TITLE, is_open=has_faulty_settings
        ),
        "norm": form(
            *editor.norm_fields(contents), title=editor.NORM_TITLE, is_open=editor.has_other_norm(contents)
        ),
    }
    return {"grid": None if summary else grid, "bounds": editor.bounds_data(contents), "forms": forms}


def _faults(contents: Contents, *names: str) -> list[Notice]:
    return [Notice("error", contents.faults[name]) for name in names if name in contents.faults]


def _further_rows(contents: Contents) -> Data:
    rows, words, rest = editor.further_rows(contents)
    remove = [Control(REMOVE, f"Remove {'these' if len(rows) > 1 else 'this'}", "button")] * bool(rows)
    return form(remove, "\n".join([*words, rest]).strip(), _faults(contents, fields.BOUNDS, fields.SUM))


def _pasting(pasted: Pasted) -> Data:
    box = Control(TEXT, editor.PASTE_LABEL, "lines", pasted.text, help=editor.PASTE_EXAMPLE)
    ones = Control(ONES, editor.ONES_LABEL, "check", pasted.ones)
    controls, title = [box, ones, Control(READ, "Read the text", "button")], "Paste a problem"
    if (problem := pasted.problem) is None:
        return form(controls, notices=[Notice("error", pasted.fault)] * bool(pasted.fault), title=title)
    notes = [note for note in problem.notes if note not in problem.warnings]
    guesses = [Notice("warning", "", "Check these guesses.", problem.warnings)] * bool(problem.warnings)
    use = Control(pasted.approval, "Use this problem", "button")
    remark = "\n".join([describe(problem), *notes])
    return form([*controls, use], remark, guesses, title=title, preview=preview(problem))
