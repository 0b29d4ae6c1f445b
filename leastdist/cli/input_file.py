"""The flags that say how a problem's file is read."""

import argparse
import sys

from leastdist.errors import InputError
from leastdist.io.read.reader import read_problem
from leastdist.model.problem import Problem

FILE_HELP = "a table, code, .xlsx, .mat, .npy, .npz or JSON; - for stdin"


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the file").add_argument
    add("--b-file", metavar="FILE", help="take b from a second file")
    add("--b-column", metavar="COLUMN", help="take b from this column, by heading or number")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def read_input(args: argparse.Namespace) -> Problem:
    if args.file is None and sys.stdin.isatty():
        raise InputError("Give the FILE to solve, or pipe a problem to standard input.")
    source = sys.stdin.buffer if args.file in (None, "-") else args.file
    b_source = sys.stdin.buffer if args.b_file == "-" else args.b_file
    return read_problem(source, b_source, b_column=args.b_column, sheet=args.sheet)
