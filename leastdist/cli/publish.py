"""`leastdist publish`: write lessons, the problem pages and the tables as a folder for any web server."""

import argparse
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
    parser.add_argument(
        "--runtime", metavar="FOLDER", help="take Pyodide and NumPy from here, and fetch nothing"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from leastdist.site.building import TAKEN_NAMES, Site
    from leastdist.site.folder import check_folder, write_folder
    from leastdist.site.runtime import runtime_files
    from leastdist.teaching.lesson.block import in_file
    from leastdist.teaching.lesson.reading import BUILT_IN, file_content, read_lesson

    out, site = Path(args.out).expanduser(), Site()
    lessons = _by_name([Path(path) for path in args.lessons] or [BUILT_IN], TAKEN_NAMES)
    check_folder(out, [f"{name}.html" for name in (*TAKEN_NAMES, *lessons)])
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


def _by_name(paths: Sequence[Path], taken: Sequence[str]) -> dict[str, Path]:
    """Some file systems take no notice of capitals."""
    named: dict[str, Path] = {}
    for path in paths:
        if (name := path.stem.casefold()) in taken:
            raise InputError(f"{path.name} would take the place of the site's own {name}.html. Rename it.")
        if other := next((other for stem, other in named.items() if stem.casefold() == name), None):
            raise InputError(f"{other} and {path} would both become {path.stem}.html. Rename one.")
        named[path.stem] = path
    return named


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
