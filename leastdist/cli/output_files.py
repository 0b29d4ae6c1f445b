"""The files that a command writes. None may be one that it reads."""

import io
import os
from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path

from leastdist.errors import InputError


def check_outputs(outputs: Iterable[str], inputs: Sequence[str | io.BytesIO | None]) -> None:
    """Refuse, before a long run, an output that has no folder, is an input, or is named twice."""
    taken = {_identity(source): "is an input" for source in inputs if isinstance(source, str)}
    # A pipe does not tell which file feeds it, so that file is known by its content.
    piped = [source.getvalue() for source in inputs if isinstance(source, io.BytesIO)]
    for name in outputs:
        path, identity = _real_path(name), _identity(name)
        if any(_holds(path, content) for content in piped):
            taken[identity] = "holds the input"
        if identity in taken:
            raise InputError(f"{name} {taken[identity]}, and would be overwritten. Choose another name.")
        if not os.path.isdir(os.path.dirname(path)):
            raise InputError(f"Cannot write {name}: its folder does not exist.")
        taken[identity] = "is named twice"


def write_output(name: str, text: str) -> None:
    """Write the text in UTF-8, with its line ends as they are."""
    try:
        Path(os.path.expanduser(name)).write_text(text, encoding="utf-8", newline="")
    except OSError as error:
        raise InputError(f"Cannot write {name}: {error.strerror}.") from None


def _identity(name: str) -> Hashable:
    """Return a value that is the same for all spellings of a file's name, and for all links to it."""
    try:
        status = os.stat(_real_path(name))
    except OSError:  # it is yet to be made
        return os.path.normcase(_real_path(name))
    return status.st_dev, status.st_ino


def _holds(path: str, content: bytes) -> bool:
    try:
        return 0 < os.path.getsize(path) == len(content) and Path(path).read_bytes() == content
    except OSError:
        return False


def _real_path(name: str) -> str:
    return os.path.realpath(os.path.expanduser(name))
