"""Which rows of a grid are titles, which is the header, and which hold the numbers.

A row is set aside only if it cannot be a row of numbers with a typo in it. In doubt it stays, and is refused.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_high

from leastdist.errors import InputError
from leastdist.io.numbers import is_number, quoted, stands_for_number
from leastdist.io.read.grid.cells import Grid, Row, counts_up, has_word, is_name, is_prose
from leastdist.io.read.table import is_b_heading

MAX_TITLES = 200
YEARS = range(1900, 2100)


@dataclass(frozen=True)
class Layout:
    body: Sequence[Row]
    names: list[str]  # by the cells' positions; empty when there is no header
    notes: list[str]


@dataclass(frozen=True)
class _Outline:
    """What a typical row of numbers looks like."""

    width: int
    filled: int
    labelled: bool


def find_layout(grid: Grid) -> Layout:
    rows = grid.rows
    shape = _typical_shape(rows)
    start, end = _first_of_body(grid, shape), len(rows)
    while (
        end - 1 > start
        and len(rows) - end < MAX_TITLES
        and _is_footer(grid, rows[end - 1], rows[end - 2], shape)
    ):
        end -= 1
    above, body = list(rows[:start]), rows[start:end]
    notes, comments = [], list(grid.comments)
    header, names = _header_among(above, body, grid, shape)
    if header:
        above.remove(header)
    elif len(body) > 1 and (names := _numbered_header(body, shape)):
        header, body = body[0], body[1:]
    elif found := _header_in_text([*comments, *((row.line, row.text) for row in above)], body, shape):
        header, names = found
        above = [row for row in above if row.line != header.line]
        comments = [comment for comment in comments if comment[0] != header.line]
    elif len(body) > 1 and len(body[0].cells) > 2 and counts_up(body[0].cells, [0]):
        notes.append(
            "The first row, 0, 1, 2…, was read as numbers. If it is a header from pandas, delete it."
        )
    if header:
        notes.append(f"{grid.line_name(header).capitalize()} holds the headings.")
    if len(body) > 2 and len(body[-1].filled) == len(body) - 1 and _ends_set_apart(body):
        notes.append(
            "The last line was read as one more row. If it is b, write A = and b = before the two parts."
        )
    skipped = [*above, *rows[end:]]
    notes += [f"Skipped {grid.line_name(row)} as text: {quoted(row.text)}." for row in skipped[:5]]
    notes += [f"Skipped {len(skipped) - 5} more lines of text."] if len(skipped) > 5 else []
    if comments:
        numbers = ", ".join(str(line) for line, _ in comments[:8]) + ("…" if comments[8:] else "")
        notes.append(f"Skipped as comments: line{'s' if comments[1:] else ''} {numbers}.")
    return Layout(body, names, notes)


def _ends_set_apart(body: Sequence[Row]) -> bool:
    return body[-2].line - body[0].line == len(body) - 2 < body[-1].line - body[0].line - 1


def _typical_shape(rows: Sequence[Row]) -> _Outline:
    sample = [*rows[:MAX_TITLES][::3], *rows[-20:]] if len(rows) > MAX_TITLES else rows
    counts = [sum(map(stands_for_number, row.filled[:50])) for row in sample]
    if not any(counts):
        found = f" It begins {quoted(rows[0].text)}." if rows else ""
        raise InputError(f"No table of numbers was found.{found} Give one row of A and b on each line.")
    typical = [row for row, count in zip(sample, counts, strict=True) if 2 * count > max(counts)]
    return _Outline(
        median_high(len(row.cells) for row in typical),
        median_high(len(row.filled) for row in typical),
        2 * sum(is_name(row.filled[0]) for row in typical) > len(typical),
    )


def _first_of_body(grid: Grid, shape: _Outline) -> int:
    start = 0
    for i, row in enumerate(grid.rows[: min(MAX_TITLES, len(grid.rows) - 1)]):
        filled = row.filled
        if not any(map(is_name, filled[:3])):
            break
        if _is_all_text(row) and start < i and len(filled) >= shape.filled - 1:
            start = i + 1  # a header, which shows that the doubtful rows above it were titles
        elif start == i and (_is_all_text(row) or _is_title(grid, row, grid.rows[i + 1], shape)):
            start = i + 1
        elif 2 * sum(map(is_name, filled)) < len(filled):
            break
    return start


def _is_all_text(row: Row) -> bool:
    return not any(map(stands_for_number, row.filled)) and any(map(is_name, row.filled))


def _is_title(grid: Grid, row: Row, neighbour: Row, shape: _Outline) -> bool:
    """For a row with both words and numbers, such as `Week 3 homework`."""
    filled = row.filled
    names = sum(map(is_name, filled))
    if 2 * names < len(filled) and not (grid.split_at_spaces and names > 1 and is_name(filled[0])):
        return False
    if not (has_word(row.text) or filled[0].endswith((":", "=")) or "=" in filled):
        return False
    set_apart = abs(neighbour.line - row.line) > 1
    if shape.labelled:
        return len(filled) != shape.filled and (set_apart or (grid.split_at_spaces and is_name(filled[-1])))
    if len(filled) == shape.filled:
        return grid.split_at_spaces and (names > 1 or set_apart) and is_name(filled[0])
    return is_name(filled[0])


def _is_footer(grid: Grid, row: Row, previous: Row, shape: _Outline) -> bool:
    if re.fullmatch(r"\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|(Name: .*, )?dtype: \w+", row.text):
        return True
    if not _is_all_text(row):
        return _is_title(grid, row, previous, shape)
    set_apart = row.line - previous.line > 1
    if len(row.filled) == shape.filled and not (grid.split_at_spaces and shape.filled > 2):
        return set_apart and " " in row.text and has_word(row.text)
    # A label with all its numbers missing is a hole.
    return has_word(row.text) and (not shape.labelled or set_apart or ":" in row.text)


def _header_among(
    above: list[Row], body: Sequence[Row], grid: Grid, shape: _Outline
) -> tuple[Row | None, list[str]]:
    candidates = [row for row in above if not (grid.split_at_spaces and _is_sentence(row))]
    # A row of units may lie under the headings, so the one that names b comes first.
    candidates.sort(key=lambda row: (not any(map(is_b_heading, row.cells)), -row.line))
    for row in candidates:
        if names := _aligned(row.cells, body, shape):
            return row, names
        single_words = (
            all(re.fullmatch(r"[^\s\d][^\s:]*|", cell) for cell in row.cells) and not grid.split_at_spaces
        )
        if len(row.filled) > 1 and (any(map(is_b_heading, row.cells)) or (single_words and row is above[-1])):
            if [cell.lower() for cell in row.filled] == ["a", "b"]:
                continue
            raise InputError(
                f"The header in {grid.line_name(row)} has {len(row.filled)} names, but the rows below have "
                f"{shape.filled} entries. Give each column one name."
            )
    return None, []


def _is_sentence(row: Row) -> bool:
    punctuated = "=" in row.cells or any(cell.endswith((":", ",", ";")) for cell in row.cells)
    return punctuated or is_prose(row.cells) or not _is_all_text(row)


def _aligned(cells: list[str], body: Sequence[Row], shape: _Outline) -> list[str]:
    """The headings by position, or nothing if these cells do not fit the body."""
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and shape.filled > 1 + (len(cells) == 2) and not is_b_heading(filled[0]):
        return []
    if len(cells) == shape.width - 1 and all(cells) and [cell.lower() for cell in cells] != ["a", "b"]:
        # R and printed data frames give the row labels no heading.
        has_index = shape.labelled or (len(body) > 1 and counts_up([row.cells[0] for row in body]))
        if has_index:
            return ["", *cells]
    if len(cells) > shape.width:
        reached = len(cells) <= max(len(row.cells) for row in body)
        return cells if reached or re.match("(?i)note|comment|remark", cells[shape.width]) else []
    last_is_text = all(is_name(cell) or not cell for row in body[:20] for cell in row.cells[len(cells) :])
    return cells if len(cells) == shape.width or last_is_text else []


def _numbered_header(body: Sequence[Row], shape: _Outline) -> list[str]:
    """A header of 0, 1, 2… or of years, when something shows that it is not a row of numbers."""
    cells, rest = body[0].cells, body[1:]
    numbers = [cell for cell in cells if is_number(cell)]
    if not all(is_name(cell) for cell in cells if cell and not is_number(cell)):
        return []
    first_column = [row.cells[0] for row in rest]
    indexed = all(map(is_name, first_column[:20])) or counts_up(first_column)
    if counts_up(numbers, YEARS) and len(numbers) > 1:
        shown = len(numbers) < len(cells) and not set(numbers) & set(rest[0].cells)
    elif cells[0] == "1" and numbers == ["1"] and len(cells) > 2 and all(cells):  # 1, t, t², y
        shown = not set(cells) & set("lIOo")
    elif len(cells) == 2 and not cells[0] and cells[1].isdigit():  # one column of a frame
        shown = len(rest) > 1 and counts_up(first_column, [0])
    elif not counts_up(numbers) or not all(cells[1:]):
        shown = False
    elif not cells[0] or len(cells) == shape.width - 1:
        shown = indexed and (numbers[0] == "0" or shape.labelled or not cells[0])
    else:
        shown = "b" in cells or (numbers == cells and numbers[0] == "0" and _written_as_floats(rest))
    return _aligned(cells, rest, shape) if shown else []


def _written_as_floats(rows: Sequence[Row]) -> bool:
    """pandas writes every float with a point, so under it a bare 0, 1, 2 can only be the header."""
    columns = list(zip(*(row.cells for row in rows[:50]), strict=False))
    floats = [column for column in columns if all(re.search(r"[.,]\d|e-", cell) for cell in column)]
    ends_in_zero = any(cell.endswith((".0", ",0")) for column in floats for cell in column)
    all_long = len(floats) == len(columns) > 2 and all(max(map(len, column)) > 15 for column in floats)
    return (ends_in_zero and len(rows) > 1 and (len(columns) != 2 or len(floats) == 2)) or all_long


def _header_in_text(
    lines: list[tuple[int, str]], body: Sequence[Row], shape: _Outline
) -> tuple[Row, list[str]] | None:
    """numpy.savetxt writes its header as a comment, or as it was typed, whatever the separator."""
    for line, text in sorted((each for each in lines if each[0] < body[0].line), reverse=True)[:5]:
        text = re.sub(r"(?i)^\s*columns?:", "", text[: 100 * shape.width])
        cells = [cell.strip(' "') for cell in re.split(r"[,;\t|]", text)]
        if len(cells) == 1:
            cells = re.findall(r"\S+(?: [(\[]\S*[)\]])?", text)
            if is_prose(cells) or (not any(map(is_b_heading, cells)) and all(map(has_word, cells))):
                continue
        elif not cells[0]:
            cells = ["#", *cells[1:]] if len(cells) == shape.width else cells[1:]
        if cells and all(map(is_name, cells)) and (names := _aligned(cells, body, shape)):
            return Row(line, cells), names
    return None
