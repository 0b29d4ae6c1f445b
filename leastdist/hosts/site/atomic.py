"""Writing a file so that an interruption leaves the old one or the new one, and never a part."""

from pathlib import Path


def write_atomically(path: Path, data: bytes, draft: Path) -> None:
    """`draft` is a free name on the same disk. One from `tempfile` would be unreadable to a web server."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
