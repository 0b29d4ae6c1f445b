"""What runs in the browser's worker. It takes the messages of `web/site/python.js`, and posts replies."""

import json
import time
from collections.abc import Callable, Iterator
from typing import Any, Protocol

from leastdist.methods.driver import Progress
from leastdist.methods.history import Iterate
from leastdist.player.recording import Data
from leastdist.views.pictures import Message
from leastdist.views.result import QUIET_SECONDS, progress_words


class WorkerPage(Protocol):
    def answer(self, messages: list[Message], progress: Progress) -> Iterator[Data]:
        """Each is a `WorkerReply` of `web/messages.d.ts`. An empty one only ends a stage."""


def start(setup: str, post: Callable[[str], object]) -> Callable[[str], Iterator[bool]]:
    """The function that it gives answers a request in stages, between which the request may be dropped."""
    page = _page(json.loads(setup))

    def reply(data: Data) -> None:
        post(json.dumps(data, allow_nan=False, separators=(",", ":")))

    def answer(request: str) -> Iterator[bool]:
        told = time.monotonic()

        def progress(record: Iterate) -> None:
            nonlocal told
            if time.monotonic() - told > QUIET_SECONDS:
                told = time.monotonic()
                reply({"progress": progress_words(record)})

        try:
            for data in page.answer(json.loads(request)["messages"], progress):
                if data:
                    reply(data)
                if "done" not in data:
                    yield True
        except Exception as error:  # the page must not wait for ever
            reply({"done": True, "fault": f"That could not be done. {type(error).__name__}: {error}"})

    return answer


def _page(setup: dict[str, Any]) -> WorkerPage:
    # A page loads only what it needs, since the visitor is waiting.
    if "scenes" in setup:
        from leastdist.site.scenes import WorkerScenes

        return WorkerScenes(setup["scenes"])
    from leastdist.site.problem_page import WorkerProblem

    return WorkerProblem(setup["page"], setup["address"], setup["saved"])
