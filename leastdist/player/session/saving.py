"""A session as text, which the browser's tab keeps over a reload or a restart of the server."""

import contextlib
import json
from dataclasses import replace
from typing import Any

from leastdist.errors import InputError
from leastdist.io.limits import MAX_BYTES
from leastdist.io.stored import link
from leastdist.io.stored.problem_file import load_json
from leastdist.player.session.bound_texts import is_entry
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import BOUNDS, EXPONENT, FAMILY, GRID, NORM_NUMBERS, SETTINGS, Cells
from leastdist.player.session.method_choice import MethodChoice
from leastdist.player.session.state import OF_ANY_KIND, PAGES, PageState, Session

VERSION = 1
MAX_PASTED = 20_000  # characters; a longer text would crowd out the problems
TEXT_FIELDS = (EXPONENT, *SETTINGS, FAMILY, NORM_NUMBERS)
KEPT_FIELDS = (GRID, BOUNDS, *TEXT_FIELDS)


def saved(session: Session) -> str:
    """Return all that the visitor has changed, or "" if that is nothing."""
    kept = {
        "pages": {name: _saved_page(page) for name, page in session.pages.items() if page.is_touched},
        "pasted": session.pasted if len(session.pasted) <= MAX_PASTED else "",
        "applications": session.addresses,
        "lesson": session.lesson,
    }
    return json.dumps({"version": VERSION, **kept}) if any(kept.values()) else ""


def _saved_page(page: PageState) -> dict[str, Any]:
    """Return one page. `large` tells the tab that it has the only copy, as no address holds the problem."""
    contents = page.contents
    optional = {
        "large": contents.token is None,
        # Each page of a site is a new process, and Undo there must still bring this back.
        "replaced": page.replaced and page.replaced.stored_token,
        "warnings": contents.problem.warnings,
        "chosen_bounds": contents.has_own_bounds,
        **contents.choice.texts(),
    }
    return {
        "problem": contents.stored_token,
        "pinned": page.pinned and page.pinned.stored_token,
        "typed": {key: text for key, text in contents.typed.items() if key in KEPT_FIELDS},
        **{key: value for key, value in optional.items() if value},
    }


def resume(session: Session, text: str) -> None:
    """Put what was saved into a new session. Text of any other origin is passed over."""
    with contextlib.suppress(ValueError, KeyError, TypeError, AttributeError):
        document = load_json(text)
        if document["version"] != VERSION:
            return
        for name in ("pasted", "lesson"):
            if isinstance(document.get(name), str):
                setattr(session, name, document[name])
        for name in document["pages"].keys() & PAGES.keys():
            if document["pages"][name]["problem"]:
                _resume_page(name, session.pages[name], document["pages"][name])
        for name, parts in document["applications"].items():
            if all(isinstance(text, str) for text in parts.values()):
                session.addresses[name] = parts


def _resume_page(name: str, page: PageState, kept: dict[str, Any]) -> None:
    choice = MethodChoice()
    with contextlib.suppress(InputError):  # a restarted server may lack a method of the user's own
        choice = MethodChoice.from_texts(kept.get("without"), kept.get("limit"))
    contents = replace(_contents(name, kept["problem"]), choice=choice)
    if isinstance(warnings := kept.get("warnings"), list):
        contents = contents.with_warnings([text for text in warnings if isinstance(text, str)])
    for key, text in kept["typed"].items():
        if _fits(key, text, contents):
            contents = _spelled(contents, key, text)
    page.contents = replace(contents, has_own_bounds=bool(kept.get("chosen_bounds")))
    page.pinned = _contents(name, kept["pinned"]) if kept["pinned"] else None
    if kept.get("replaced"):
        page.earlier.keep(_contents(name, kept["replaced"]))
    page.keeps_place = True
    page.is_touched = True


def _contents(name: str, token: str) -> Contents:
    problem = link.unpack(token, MAX_BYTES)
    return Contents.of(problem, (problem.kind or PAGES[name]) if name in OF_ANY_KIND else PAGES[name])


def _spelled(contents: Contents, key: str, text: Any) -> Contents:
    return contents if text == contents.shown(key) else contents.with_typed(key, text)


def _fits(key: str, text: Any, contents: Contents) -> bool:
    if key == BOUNDS:
        return isinstance(text, list) and len(text) == len(contents.problem.A.T) and all(map(is_entry, text))
    return _is_grid(text) if key == GRID else key in TEXT_FIELDS and isinstance(text, str)


def _is_grid(cells: Cells) -> bool:
    return bool(cells) and all(
        isinstance(row, list) and len(row) == len(cells[0]) > 1 and all(isinstance(cell, str) for cell in row)
        for row in cells
    )
