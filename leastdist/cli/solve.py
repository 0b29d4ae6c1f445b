"""`leastdist solve`: solve the problem in a file."""

import argparse
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from leastdist.cli.input_file import FILE_HELP, add_reading_flags, read_input
from leastdist.cli.progress import progress_line
from leastdist.errors import InputError
from leastdist.io.numbers import parse_exponent, parse_number
from leastdist.io.write.summary import json_summary, text_summary
from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.solve import METHODS, Options, solve_problem
from leastdist.model.problem import Kind, Problem, Settings
from leastdist.numerics.arrays import as_count

EXIT_CODES = {Status.OPTIMAL: 0, Status.INFEASIBLE: 3, Status.ITERATION_LIMIT: 4, Status.STALLED: 4}
DEFAULT_P = 2.0
THESIS_FLAGS = ("history", "html", "step_fraction", "newton")


def add_parser(subparsers: argparse._SubParsersAction) -> None:
    parser = subparsers.add_parser(
        "solve",
        help="solve the problem in a file",
        description="Solve the problem in a file. Flags override what the file says.",
        epilog="Exit codes: 0 solved, 2 bad input, 3 infeasible, 4 unfinished.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", help=FILE_HELP)
    statements = "; ".join(f"{int(kind)}: {kind.statement}" for kind in Kind)
    add("--problem", choices=("1", "2", "3"), help=f"{statements} (default 1)")
    add("-p", metavar="P", help="the norm's exponent, from 1 to inf (default 2)")
    add("--method", choices=METHODS, help="auto, the fast solver (default), or the thesis's algorithm")
    add("--json", action="store_true", help="print the result as strict JSON")
    add("--tol", metavar="EPS", help="the relative gap at which to stop")
    add("--max-iter", metavar="N", help="stop after this many iterations")
    add("--time-limit", metavar="SECONDS", help="stop after this long")

    add_reading_flags(parser)

    add = parser.add_argument_group("the thesis method (each of these selects it)").add_argument
    add("--step-fraction", metavar="LAMBDA", help="λ, between 0 and 1 (default 0.5)")
    add("--newton", action="store_true", default=None, help="use Newton steps in the line search")
    add("--history", metavar="FILE", help="write the iteration table: LaTeX if FILE ends in .tex, else CSV")
    add("--html", metavar="FILE", help="write one HTML file that plays the run offline")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    options = _options(args)
    _check_outputs(args)
    problem = _problem(args)
    kind = problem.kind or Kind.LEAST_ERROR
    if problem.settings != Settings() and options["method"] == "auto" and not problem.norm_choice:
        note = "The file's settings belong to the thesis method. Add --method thesis to use them."
        problem = replace(problem, notes=(*problem.notes, note))
    with progress_line() as progress:
        options["progress"] = progress
        solution = solve_problem(problem, kind, **options)
    if args.history:
        _write(args.history, _history_text(solution, args.history))
    if args.html:
        from leastdist.player.standalone import standalone_html

        merged: dict[str, Any] = {**asdict(problem.settings), **options}
        settings = Settings(**{field.name: merged[field.name] for field in fields(Settings)})
        _write(args.html, standalone_html(solution, replace(problem, kind=kind, settings=settings)))
    if args.json:
        print(json_summary(solution, problem.notes))
    else:
        print(text_summary(solution, problem.column_names))
        if problem.notes:
            print("\nhow the input was read", *problem.notes, sep="\n  ")
    return EXIT_CODES[solution.status]


def _options(args: argparse.Namespace) -> Options:
    thesis_flags = [name for name in THESIS_FLAGS if getattr(args, name) is not None]
    if thesis_flags and args.method == "auto":
        flag = thesis_flags[0].replace("_", "-")
        raise InputError(f"--{flag} needs the thesis method. Leave out --method auto.")
    options: Options = {"method": args.method or ("thesis" if thesis_flags else "auto")}
    if args.tol is not None:
        options["tol"] = parse_number(args.tol, "--tol")
    if args.max_iter is not None:
        options["max_iter"] = as_count(parse_number(args.max_iter, "--max-iter"), "--max-iter")
    if args.time_limit is not None:
        options["time_limit"] = parse_number(args.time_limit, "--time-limit")
    if args.step_fraction is not None:
        options["step_fraction"] = parse_number(args.step_fraction, "--step-fraction")
    if args.newton:
        options["newton"] = True
    return options


def _problem(args: argparse.Namespace) -> Problem:
    p = None if args.p is None else parse_exponent(args.p)
    problem = read_input(args)
    notes = problem.notes
    if p is None and problem.p is None:
        p, notes = DEFAULT_P, (*notes, f"Neither the input nor -p gives p, so p = {DEFAULT_P:g}.")
    kind = Kind(int(args.problem)) if args.problem else problem.kind
    return replace(problem, p=p or problem.p, kind=kind, notes=notes)


def _check_outputs(args: argparse.Namespace) -> None:
    """Find a mistake in an output's name before a long run, and never write over the input."""
    taken = {Path(name).resolve() for name in (args.file, args.b_file) if name}
    for name in filter(None, (args.history, args.html)):
        path = Path(name).resolve()
        if path in taken:
            raise InputError(f"{name} is named twice, and would be overwritten. Choose another name.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {name}: its folder does not exist.")
        taken.add(path)


def _history_text(solution: CertifiedSolution, name: str) -> str:
    from leastdist.io.write.history_table import history_frame, with_symbols
    from leastdist.io.write.table_text import to_csv, to_latex

    frame = history_frame(solution)
    return to_latex(with_symbols(frame), "Iterations") if name.lower().endswith(".tex") else to_csv(frame)


def _write(name: str, text: str) -> None:
    try:
        Path(name).write_text(text, encoding="utf-8", newline="")
    except OSError as error:
        raise InputError(f"Cannot write {name}: {error.strerror}.") from None
