"""`--digits`, for the commands that write a bare `tabular`."""

import argparse

from leastdist.errors import InputError
from leastdist.io.write.table_text import DEFAULT_DIGITS

MOST_DIGITS = 15


def add_digits_flag(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--digits",
        type=int,
        metavar="N",
        help=f"significant digits in a tabular, from 1 to {MOST_DIGITS} (default {DEFAULT_DIGITS})",
    )


def chosen_digits(digits: int | None, has_tabular: bool, tabular_flag: str) -> int:
    if digits is None:
        return DEFAULT_DIGITS
    if not has_tabular:
        raise InputError(f"--digits goes with {tabular_flag}.")
    if not 1 <= digits <= MOST_DIGITS:
        raise InputError(f"--digits takes a number from 1 to {MOST_DIGITS}, not {digits}.")
    return digits
