"""One line on a terminal, rewritten in place and wiped at the end. A short run never shows it."""

import contextlib
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator

from leastdist.methods.driver import Progress
from leastdist.methods.history import Iterate
from leastdist.proof.verdict import lower_text, upper_text

INTERVAL = 0.5  # seconds


@contextlib.contextmanager
def progress_line() -> Iterator[Progress | None]:
    """Shows the time taken, and the bounds of the last record that the callback was given."""
    if not sys.stderr.isatty():
        yield None
        return
    latest: deque[Iterate] = deque(maxlen=1)
    done = threading.Event()
    # A thread, since the fast solver reports no records.
    ticker = threading.Thread(target=_tick, args=(latest, done), daemon=True)
    ticker.start()
    try:
        yield latest.append
    finally:
        done.set()
        ticker.join()


def _tick(latest: deque[Iterate], done: threading.Event) -> None:
    start, width = time.monotonic(), 0
    while not done.wait(INTERVAL):
        line = f"Solving, {time.monotonic() - start:.0f} s"
        for record in latest.copy():
            line += (
                f", k = {record.k}: {lower_text(record.lower_bound)} ≤ optimum ≤ {upper_text(record.value)}"
            )
        width = max(width, len(line))
        print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
    if width:
        print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
