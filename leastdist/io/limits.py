"""How much the readers take. Each check comes before the memory that it guards is spent."""

from leastdist.arrays import MAX_ENTRIES
from leastdist.errors import InputError

MAX_BYTES = 50 * 2**20
MAX_DEPTH = 20
MAX_LINES = 1_100_000  # a full spreadsheet has 1,048,576 rows
MAX_COLUMNS = 100_000
MAX_VARIABLES = 1_000


def check_bytes(count: float, what: str = "The file") -> None:
    if count > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES >> 20} MB.")


def check_entries(count: float, what: str) -> None:
    if count > MAX_ENTRIES:
        raise InputError(f"{what} has more entries than the limit of {MAX_ENTRIES:,}.")


def check_lines(count: int, what: str) -> None:
    if count > MAX_LINES:
        raise InputError(f"{what} has more lines than the limit of {MAX_LINES:,}.")


def check_depth(depth: int, what: str) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"{what} is nested deeper than the limit of {MAX_DEPTH} levels.")


def check_columns(count: int, what: str) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"{what} has more columns than the limit of {MAX_COLUMNS:,}.")
