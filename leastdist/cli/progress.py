"""A line on a terminal that shows how far a run has got, and is wiped at the end."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_line(text: str) -> Iterator[Callable[[str], None]]:
    """Show the time taken and this text. The function that is yielded replaces the text."""
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = TimeElapsedColumn(), "{task.description}"
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=2) as line:
        task = line.add_task(text)
        yield lambda text: line.update(task, description=text)
