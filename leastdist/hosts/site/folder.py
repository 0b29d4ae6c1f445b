"""Writing a site into a folder that may hold other files. It replaces or removes only its own, unchanged."""

import contextlib
import os
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from leastdist.errors import InputError
from leastdist.hosts.site.atomic import write_atomically
from leastdist.hosts.site.manifest import MANIFEST, Digests, digest, read_manifest, write_manifest

DRAFT = ".leastdist-site.part"


def check_folder(out: Path, names: Collection[str]) -> list[str]:
    """Refuse names that another's file has taken, and return the published files that are not among them."""
    with _failures_explained(out):
        _own_files(out, names)
        staying = set(map(folded, names))
        return [name for name in _listed(out) if folded(name) not in staying and (out / name).exists()]


def write_folder(out: Path, files: Mapping[str, bytes]) -> None:
    """Make these the site's files, and remove its earlier ones."""
    with _failures_explained(out):
        # Another's empty file, such as .nojekyll, serves as well as ours, and stays theirs.
        theirs = {name for name in files.keys() - _listed(out) if _digest_of(out, name) == digest(b"")}
        new = {name: [digest(data)] for name, data in files.items() if data or name not in theirs}
        own = _own_files(out, new)
        both = {name: sorted({*own.get(name, ()), *new.get(name, ())}) for name in {*own, *new}}
        (out / DRAFT).unlink(missing_ok=True)  # a run that was killed may have left one
        write_atomically(out / MANIFEST, write_manifest(both), out / DRAFT)
        # Removal comes first: where case is ignored, an old name and a new one may be the same file.
        for name in own.keys() - new.keys():
            _remove(out, name)
        for name in new:
            if name not in own or (out / name).read_bytes() != files[name]:
                write_atomically(out / name, files[name], out / DRAFT)
        write_atomically(out / MANIFEST, write_manifest(new), out / DRAFT)


def folded(name: str) -> str:
    """Return a spelling that is the same for names that Windows or macOS takes for one."""
    return _composed(name).casefold()


@contextlib.contextmanager
def _failures_explained(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = error.filename2 or error.filename or out
        raise InputError(f"Cannot publish into {out}: {error.strerror} ({place}).") from None


def _own_files(out: Path, names: Collection[str]) -> Digests:
    """Return the site's unchanged files, or refuse if anything else has the place of one of the names."""
    if not out.exists():
        return {}
    listed = _listed(out)
    own = {name: [found] for name in listed if (found := _digest_of(out, name)) and found in listed[name]}
    spellings = set(map(_composed, own))
    obstacles = {
        path.relative_to(out).as_posix()
        for name in names
        for path in _in_the_way(out, name.split("/"))
        if not _is_own(path, out, spellings)
    }
    lines = [
        f"  {name} ({'changed since it was published' if name in listed else 'not written by leastdist'})"
        for name in sorted(obstacles)
    ]
    if lines:
        heading = f"Nothing was written. In {out}, these are in the way:"
        raise InputError("\n".join([heading, *lines, "Move them, or choose another --out."]))
    return own


def _listed(out: Path) -> Digests:
    path = out / MANIFEST
    if not os.path.lexists(path):
        return {}
    try:
        if not _is_plain_file(path):
            raise InputError("is not a plain file")
        return read_manifest(path.read_bytes())
    except InputError as error:
        raise InputError(
            f"Nothing was written. {path}, which lists what was published here, {error}. "
            "Restore it, or delete it and the old site, or choose another --out."
        ) from None


def _digest_of(out: Path, name: str) -> str | None:
    """Return a plain file's digest, or None if the path has a link, which could lead out of the folder."""
    path = out / name
    if not _is_plain_file(path) or not all(_is_plain_folder(out / up) for up in Path(name).parents[:-1]):
        return None
    return digest(path.read_bytes())


def _in_the_way(folder: Path, parts: list[str]) -> Iterator[Path]:
    """Yield what has the place of a file, or of a folder above it, in any case of letters."""
    for path in folder.iterdir():
        if folded(path.name) != folded(parts[0]):
            continue
        if parts[1:] and _composed(path.name) == _composed(parts[0]) and _is_plain_folder(path):
            yield from _in_the_way(path, parts[1:])
        else:
            yield path


def _is_own(path: Path, out: Path, own: Collection[str]) -> bool:
    if not _is_plain_folder(path):
        return _composed(path.relative_to(out).as_posix()) in own
    inside = list(path.iterdir())
    return bool(inside) and all(_is_own(each, out, own) for each in inside)


def _remove(out: Path, name: str) -> None:
    (out / name).unlink()
    for folder in Path(name).parents[:-1]:
        if any((out / folder).iterdir()):
            return
        (out / folder).rmdir()


def _is_plain_file(path: Path) -> bool:
    return os.path.isfile(path) and not path.is_symlink()


def _is_plain_folder(path: Path) -> bool:
    return os.path.isdir(path) and not path.is_symlink()


def _composed(name: str) -> str:
    """Return the name with é as one character. Some disks on macOS store e and an accent."""
    return unicodedata.normalize("NFC", name)
