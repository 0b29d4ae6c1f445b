"""`leastdist app`: start the Streamlit app, from a checkout or from an installed package."""

import argparse
import socket
import sys
from pathlib import Path

from leastdist.cli.method_flag import OWN, load_methods
from leastdist.errors import InputError
from leastdist.methods.registry import add_method

LOCALHOST = "127.0.0.1"


def add_parser(subparsers: argparse._SubParsersAction) -> None:
    parser = subparsers.add_parser("app", help="start the app", description="Start the app in a browser.")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free port from 8501")
    parser.add_argument(
        "--address", default=LOCALHOST, help="default: this computer only; 0.0.0.0 lets the network in"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        metavar=OWN,
        help="offer a generator of your own; repeat for more",
    )
    parser.add_argument(
        "--lesson", metavar="FILE.md", help="a lesson of your own, in place of the built-in one"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from leastdist.hosts.app.server import serve

    _check_can_listen(args.address, args.port)
    # The server runs in this process, so its pages find these in the registry.
    for method in load_methods(args.method).values():
        add_method(method)
    if args.lesson is not None:
        _offer_lesson(Path(args.lesson).expanduser())
    flags = [f"--server.address={args.address}"]
    flags += [] if args.port is None else [f"--server.port={args.port}"]
    flags += ["--server.headless=true"] if args.no_browser else []
    serve(flags)
    return 0


def _offer_lesson(path: Path) -> None:
    from leastdist.views.own_lesson import serve_file

    for warning in serve_file(path).warnings:
        print(f"{path.name}: {warning}", file=sys.stderr)


def _check_can_listen(address: str, port: int | None) -> None:
    if port is not None and not 0 < port < 2**16:
        raise InputError(f"The port must lie between 1 and 65535, not {port}.")
    try:
        with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
            # On Windows this option would let the probe share a port that is in use.
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
            probe.bind((address, port or 0))
    except (OSError, TypeError) as error:
        where = address if port is None else f"{address}, port {port}"
        raise InputError(f"Cannot listen on {where}: {error}. Choose another --port or --address.") from None
