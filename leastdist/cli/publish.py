"""`leastdist publish`: write lessons, the teaching pages and the tables as a folder for any web server."""

import argparse
import glob
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from leastdist.errors import InputError


def add_parser(subparsers: argparse._SubParsersAction) -> None:
    parser = subparsers.add_parser(
        "publish",
        help="write a site that needs no server of its own",
        description="Write a folder of plain files, in which Python runs in the visitor's browser.",
    )
    parser.add_argument("lessons", nargs="*", metavar="FILE.md", help="default: the built-in lesson")
    parser.add_argument(
        "--out", required=True, metavar="FOLDER", help="only its own files there are replaced"
    )
    parser.add_argument("--prune", action="store_true", help="remove the folder's other lessons")
    parser.add_argument(
        "--runtime", metavar="FOLDER", help="take Pyodide and NumPy from here, and fetch nothing"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from leastdist.hosts.site.building import TAKEN_NAMES, Site
    from leastdist.hosts.site.folder import check_folder, write_folder
    from leastdist.hosts.site.html import is_lesson
    from leastdist.hosts.site.runtime import runtime_files
    from leastdist.teaching.lesson.block import in_file
    from leastdist.teaching.lesson.reading import BUILT_IN, file_content, read_lesson

    out, site = Path(args.out).expanduser(), Site()
    paths = [path for pattern in args.lessons for path in _matching(pattern)]
    lessons = _by_name(paths or [BUILT_IN], TAKEN_NAMES)
    other_files = check_folder(out, [f"{name}.html" for name in (*TAKEN_NAMES, *lessons)])
    other_pages = (name for name in other_files if name.endswith(".html"))
    other_lessons = ", ".join(name for name in other_pages if is_lesson(out / name))
    if other_lessons and not args.prune:
        raise InputError(
            f"Nothing was written. {out} has other lessons, which would be lost: {other_lessons}.\n"
            "Name their Markdown files too, or add --prune to remove them."
        )
    for name, path in lessons.items():
        _say(f"Recording {path.name}")
        with in_file(path.name):
            for warning in site.add_lesson(name, read_lesson(file_content(path))):
                _say(f"{path.name}: {warning}")
    runtime = runtime_files(None if args.runtime is None else Path(args.runtime).expanduser(), _say)
    write_folder(out, files := site.finish(runtime, _say))
    print(f"Wrote {len(files)} files, {sum(map(len, files.values())) / 1e6:.1f} MB, to {out}.")
    print(f'To look at them, run this:\n  python -m http.server --bind 127.0.0.1 --directory "{out}"')
    return 0


def _matching(pattern: str) -> list[Path]:
    """Return the files that a name with * or ? stands for. The shells of Windows leave that to us."""
    pattern = os.path.expanduser(pattern)
    found = glob.glob(pattern.replace("[", "[[]"))
    return [Path(name) for name in sorted(found) or [pattern]]


def _by_name(paths: Sequence[Path], taken: Sequence[str]) -> dict[str, Path]:
    """Return the lessons by the names of their pages, which must differ on every file system."""
    from leastdist.hosts.site.folder import folded
    from leastdist.hosts.site.manifest import stays_inside

    named: dict[str, Path] = {}
    for path in paths:
        name = folded(path.stem)
        if not stays_inside(f"{name}.html"):
            raise InputError(f"A site cannot have a page named after {path.name!r}. Rename it.")
        if name in taken:
            raise InputError(f"{path.name} would take the place of the site's own {name}.html. Rename it.")
        if named.setdefault(name, path) != path:
            raise InputError(f"{named[name]} and {path} would both become {path.stem}.html. Rename one.")
    return {path.stem: path for path in named.values()}


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
