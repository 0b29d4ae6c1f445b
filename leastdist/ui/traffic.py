"""Sharing one server. Python runs one thread at a time, so a long run steps aside for quick pages."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

LONG = 0.3  # seconds of a page's own computing
PAUSE = 0.03

# The thread of each page that is still quick, and that thread's clock when the page began.
_quick_pages: dict[int, float] = {}


@contextmanager
def drawing_a_page() -> Iterator[None]:
    """May be nested, as for a fragment, which also runs on its own."""
    thread = threading.get_ident()
    outermost = thread not in _quick_pages
    _quick_pages.setdefault(thread, time.thread_time())
    try:
        yield
    finally:
        if outermost:
            _quick_pages.pop(thread, None)


def give_way() -> None:
    """To be called between the iterations of anything that may be long."""
    began = _quick_pages.get(threading.get_ident())
    if began is not None and time.thread_time() - began < LONG:
        return
    _quick_pages.pop(threading.get_ident(), None)
    if _quick_pages:
        time.sleep(PAUSE)
