"""Writing a site into a folder that may hold other files. It replaces or removes only its own, unchanged."""

import contextlib
import os
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path, PurePosixPath

from leastdist.errors import InputError
from leastdist.site.atomic import write_atomically
from leastdist.site.manifest import MANIFEST, Digests, digest, read_manifest, stays_inside, write_manifest

DRAFT = ".leastdist-site.part"
MOST_NAMED = 20


def check_folder(out: Path, names: Collection[str]) -> None:
    """Refuses early what `write_folder` would refuse, as far as the names tell. Writes nothing."""
    with _failures_explained(out):
        _survey(out, names, may_be_empty=names)


def write_folder(out: Path, files: Mapping[str, bytes]) -> None:
    with _failures_explained(out):
        own = _survey(out, files, may_be_empty=[name for name, data in files.items() if not data])
        # Another's empty file, such as .nojekyll, serves as well as ours, and stays theirs.
        new = {
            name: [digest(data)]
            for name, data in files.items()
            if data or name in own or not (out / name).is_file()
        }
        both = {name: sorted({*own.get(name, ()), *new.get(name, ())}) for name in {*own, *new}}
        # A run that was killed may have left one.
        (out / DRAFT).unlink(missing_ok=True)
        write_atomically(out / MANIFEST, write_manifest(both), out / DRAFT)
        # Removal comes first: where case is ignored, an old name and a new one may be the same file.
        for name in own.keys() - new.keys():
            _remove(out, name)
        for name in new:
            if name not in own or (out / name).read_bytes() != files[name]:
                write_atomically(out / name, files[name], out / DRAFT)
        write_atomically(out / MANIFEST, write_manifest(new), out / DRAFT)


@contextlib.contextmanager
def _failures_explained(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = error.filename2 or error.filename or out
        raise InputError(f"Cannot publish into {out}: {error.strerror} ({place}).") from None


def _survey(out: Path, names: Collection[str], may_be_empty: Collection[str]) -> Digests:
    """The site's own unchanged files, once it is sure that nothing else is in the way."""
    _check_names(names)
    _check_writable(out, out)
    if not out.exists():
        return {}
    listed = _listed(out)
    own = {name: [found] for name in listed if (found := _digest_of(out, name)) in listed[name] and found}
    own_spellings = {_composed(name) for name in own}
    obstacles = {
        path.relative_to(out).as_posix()
        for name in names
        if not (name in may_be_empty and _digest_of(out, name) == digest(b""))
        for path in _in_the_way(out, PurePosixPath(name).parts)
        if not _is_own(path, out, own_spellings)
    }
    if obstacles:
        raise InputError(_refusal(out, sorted(obstacles), listed))
    for folder in {(out / name).parent for name in (*names, *own)}:
        if folder.is_dir():
            _check_writable(out, folder)
    return own


def _check_names(names: Collection[str]) -> None:
    for name in names:
        if not stays_inside(name):
            raise InputError(f"A site cannot have a file named {name!r}. Rename it.")
    folders = {str(folder) + "/" for name in names for folder in PurePosixPath(name).parents}
    seen: dict[str, str] = {}
    for name in (MANIFEST, DRAFT, *names, *sorted(folders)):
        if (folded := _folded(name.rstrip("/"))) in seen:
            raise InputError(
                f"A site cannot have both {seen[folded]} and {name}: they are one name on Windows and macOS. "
                "Rename one."
            )
        seen[folded] = name


def _check_writable(out: Path, folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"Cannot publish into {out}: {nearest} is not a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"Cannot publish into {out}: you may not write to {nearest}.")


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
    """None unless it is a plain file, and reached by no link, which could lead out of the folder."""
    path = out / name
    if not _is_plain_file(path) or not all(_is_plain_folder(out / up) for up in Path(name).parents[:-1]):
        return None
    return digest(path.read_bytes())


def _in_the_way(folder: Path, parts: tuple[str, ...]) -> Iterator[Path]:
    """What has the place of a file, or of a folder above it. Case never counts, since sites are copied."""
    for path in folder.iterdir():
        if _folded(path.name) != _folded(parts[0]):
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


def _refusal(out: Path, names: list[str], listed: Digests) -> str:
    lines = [
        f"  {name} ({'changed since it was published' if name in listed else 'not written by leastdist'})"
        for name in names[:MOST_NAMED]
    ]
    lines += [f"  and {len(names) - MOST_NAMED} more"] if len(names) > MOST_NAMED else []
    return "\n".join(
        [
            f"Nothing was written. In {out}, these are in the way:",
            *lines,
            "Move them, or choose another --out.",
        ]
    )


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
    """Some disks on macOS store é as e and an accent."""
    return unicodedata.normalize("NFC", name)


def _folded(name: str) -> str:
    return _composed(name).casefold()
