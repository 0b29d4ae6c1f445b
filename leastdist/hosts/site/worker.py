"""Shows a view in a published site. It runs in the browser's worker, which `web/site/worker.js` starts."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from leastdist.views.pages import ROUTES
from leastdist.views.parts import Notice
from leastdist.views.screen import Screen
from leastdist.views.visit import Host, Visit
from leastdist.web.bundle import to_json


def site_screen(setup: dict[str, Any]) -> Screen:
    """Return a new visitor's screen of the page that `building.py` has described."""
    visit = Visit(Host(setup["pages"], ".html", setup["lessons"]))
    if "lesson" not in setup:
        route = ROUTES[setup["route"]]
        return Screen(visit, setup["route"], route.view_class(), route.heading)
    # A page loads only what it needs, since the visitor is waiting.
    from leastdist.hosts.site.packed_lesson import PackedLesson
    from leastdist.views.lesson import LessonView

    return Screen(visit, "lesson", partial(LessonView, script=PackedLesson(setup["lesson"])), "")


def start(setup: str, post: Callable[[str], object]) -> Callable[[str], Iterator[None]]:
    """Return the function that answers a request, in stages between which the request may be dropped."""
    screen = site_screen(json.loads(setup))

    def answer(request: str) -> Iterator[None]:
        try:
            screen.receive(json.loads(request))
            yield from screen.answer(lambda reply: post(to_json(reply)))
        except Exception as error:  # the page must not wait for ever
            screen.fault = Notice("error", f"That could not be done. {type(error).__name__}: {error}")
            post(to_json(screen.reply()))

    return answer
