"""Which rows of a grid are titles, names and units, and which hold the numbers.

A row is set aside only if it cannot be a row of numbers with a typo in it. In doubt it stays, and is refused.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from statistics import median_high

from leastdist.errors import InputError
from leastdist.io.numbers import is_number, quoted, stands_for_number
from leastdist.io.read.grid.cells import Grid, Row, counts_up, has_word, is_b_heading, is_name, is_prose
from leastdist.io.read.grid.roles import CHOSEN, NUMBERS, Decision, Decisions, Role

MAX_TITLES = 200
YEARS = range(1900, 2100)
COMMENT = Decision(Role.LEFT_OUT, "it is a comment")
_UNIT = re.compile(
    r"[(\[<].*[)\]>]|.*[%°µ/²³$€£¥].*|-|[kMGcdm]?(?:[mgsLlNJWVAKth]|Pa|Hz|Wh|mol|cal|bar)[23]?"
    r"|(?i:min|sec|(?:hour|day|week|year|unit|lb|pc)s?|ft|in|oz|ppm|pct|usd|eur|gbp|deg|rad|rpm|count)"
)


@dataclass(frozen=True)
class _Outline:
    """What a typical row of numbers looks like."""

    width: int
    filled: int
    labelled: bool


def decide_comments(grid: Grid, decided: Decisions) -> None:
    """A comment's mark may also begin a label, as in `% fat`. The rest of the line shows which."""
    if not grid.comments:
        return
    plain = [row for row in grid.rows if row.line not in grid.comments]
    model = max(plain[-50:] if any(map(_count_numbers, plain[-50:])) else grid.rows[-50:], key=_count_numbers)
    count, heading = _count_numbers(model), takewhile(lambda row: not _count_numbers(row), plain[:MAX_TITLES])
    start = max((row.line for row in heading if row.cells[1:]), default=0)
    if grid.split_at_spaces and plain:  # there, any sentence with numbers in it might fit
        start = start or plain[0].line
    for row in grid.rows:
        if row.line not in grid.comments or row.line in decided:
            continue
        fits = 1 < len(model.cells) == len(row.cells) and count > 0
        label = row.cells[0] if re.match(r"#\d", row.text) else row.cells[0].lstrip("#%/ ")
        is_full = fits and _count_numbers(Row(0, [label, *row.cells[1:]])) >= count
        if is_full and row.line > start and not is_number(model.filled[0]) and not is_number(label):
            reason = "" if label.startswith("#") else "it begins like a comment"
            decided[row.line] = Decision(Role.A, reason, True)
        elif is_full or (fits and all(map(is_number, [label.lstrip("#"), *row.cells[1:]]))):
            decided[row.line] = Decision(Role.LEFT_OUT, "it is a row of numbers marked as a comment", True)
        elif not (fits and row.text[0] == "%" and (row.cells[0] == "%" or "%" in "".join(row.cells[1:]))):
            decided[row.line] = COMMENT


def _refuse_part(grid: Grid, decided: Decisions, count: int) -> None:
    """R and pandas may print a part of a long table, beside its true size. `count` rows were found."""
    for row in (*grid.rows[:5], *grid.rows[-5:]):
        if decided.get(row.line, NUMBERS).role is Role.A or decided[row.line].reason == CHOSEN:
            continue
        size = re.search(r"(?:A tibble: |\[)([\d,]{1,12}) (?:rows )?[x×] \d", row.text)
        if size and int("0" + size[1].replace(",", "")) > count:
            raise InputError(
                f"{grid.line_name(row.line).capitalize()} says {quoted(row.text)}: only a part of the table "
                "was printed. Save the whole table as CSV."
            )


def decide_rows(grid: Grid, rows: Sequence[Row], decided: Decisions) -> list[str]:
    """Give a role to those of these rows that hold no numbers. Returns the headings, by position."""
    named = next(
        (row for row in grid.rows if row.line in decided and decided[row.line].role is Role.NAMES), None
    )
    shape = _typical_shape([row for row in rows if not named or row.line > named.line] or rows)
    start, end = _first_of_body(grid, rows, shape), len(rows)
    if named:
        start = max(start, sum(row.line < named.line for row in rows))
    while (
        end - 1 > start
        and len(rows) - end < MAX_TITLES
        and _is_footer(grid, rows[end - 1], rows[end - 2], shape)
    ):
        end -= 1
    above = [row for row in rows[:start] if row.line not in decided]
    for row in (*above, *rows[end:]):
        could_be_data = (
            _count_numbers(row) >= max(2, shape.filled - shape.labelled - 1) and row.text[0] != "["
        )
        decided.setdefault(row.line, Decision(Role.TITLE, f"it reads {quoted(row.text)}", could_be_data))
    if not (body := rows[start:end]):
        return []
    _refuse_part(grid, decided, len(body))
    header, names = (
        (named, _aligned(named.cells, body, shape) or named.cells)
        if named
        else _find_header(grid, above, body, shape, decided)
    )
    if header:
        for row in [*above, *body[:1]]:
            is_free = row in above or row.line not in decided
            if is_free and row.line > header.line and _are_units(row, names, body, is_text=row in above):
                decided[row.line] = Decision(Role.UNITS, "it lies between the headings and the numbers")
    for row in body:
        if row.line in grid.hidden_rows:
            decided.setdefault(row.line, Decision(Role.LEFT_OUT, "it is hidden in the sheet", True))
        elif header and row.cells == header.cells and not _count_numbers(row):
            decided.setdefault(row.line, Decision(Role.LEFT_OUT, "it repeats the headings"))
    if len(body) > 2 and len(body[-1].filled) == len(body) - 1 and _ends_set_apart(body):
        reason = "it stands apart. If it is b, write A = and b = before the two parts"
        decided.setdefault(body[-1].line, Decision(Role.A, reason, True))
    return names


def _find_header(
    grid: Grid, above: list[Row], body: Sequence[Row], shape: _Outline, decided: Decisions
) -> tuple[Row | None, list[str]]:
    header, names = _header_among(above, body, grid, shape)
    is_first_free, is_doubtful = len(body) > 1 and body[0].line not in decided, False
    comments = [(line, text) for line, text in grid.comments.items() if decided.get(line) == COMMENT]
    if not header and is_first_free and (names := _numbered_header(body, shape)):
        header = body[0]
        is_doubtful = len(header.cells) == _count_numbers(header) == shape.width or header.cells[-1] in map(
            str, YEARS
        )
    elif not header and (
        found := _header_in_text([*comments, *((row.line, row.text) for row in above)], body, shape)
    ):
        header, names = found
    elif not header and is_first_free and len(body[0].cells) > 3 and counts_up(body[0].cells, [0]):
        decided[body[0].line] = Decision(Role.A, "0, 1, 2… may be a header from pandas", True)
    if header:
        reason = "its numbers only count the columns" if is_doubtful else "it names the columns"
        decided[header.line] = Decision(Role.NAMES, reason, is_doubtful)
    return header, names


def _are_units(row: Row, names: list[str], body: Sequence[Row], is_text: bool) -> bool:
    """Units such as % and 1/s are no names, so a row of them may have passed for the first of the body."""
    units = sum(
        _UNIT.fullmatch(cell) is not None and not re.match(r"(?!1/)[-$€£(]*\d", cell) for cell in row.filled
    )
    if is_text:
        return units > 0 or len(row.filled) >= len(names) - 1 > 0
    has_number = any(stands_for_number(cell) or re.match(r"#\w", cell) for cell in row.filled)
    return len(body) > 1 and 2 * units > len(row.filled) and not has_number


def _count_numbers(row: Row) -> int:
    return sum(map(is_number, row.filled))


def _ends_set_apart(body: Sequence[Row]) -> bool:
    return body[-2].line - body[0].line == len(body) - 2 < body[-1].line - body[0].line - 1


def _typical_shape(rows: Sequence[Row]) -> _Outline:
    sample = [*rows[:MAX_TITLES][::3], *rows[-20:]] if len(rows) > MAX_TITLES else rows
    counts = [sum(map(stands_for_number, row.filled[:50])) for row in sample]
    if not any(counts):  # then cells such as 3 000 are to be blamed one by one
        counts = [sum(cell[0].isdigit() and not is_name(cell) for cell in row.filled[:50]) for row in sample]
    if not any(counts):
        found = f" It begins {quoted(rows[0].text)}." if rows else ""
        raise InputError(f"No table of numbers was found.{found} Give one row of A and b on each line.")
    typical = [row for row, count in zip(sample, counts, strict=True) if 2 * count > max(counts)]
    return _Outline(
        median_high(len(row.cells) for row in typical),
        median_high(len(row.filled) for row in typical),
        2 * sum(is_name(row.filled[0]) for row in typical) > len(typical),
    )


def _first_of_body(grid: Grid, rows: Sequence[Row], shape: _Outline) -> int:
    start = 0
    for i, row in enumerate(rows[: min(MAX_TITLES, len(rows) - 1)]):
        filled = row.filled
        if not any(map(is_name, filled[:3])):
            break
        if _is_all_text(row) and start < i and len(filled) >= shape.filled - 1:
            start = i + 1  # a header, which shows that the doubtful rows above it were titles
        elif start == i and (_is_all_text(row) or _is_title(grid, row, rows[i + 1], shape)):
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
    printed = r"\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|(Name: .*, )?dtype: \w+"
    if re.fullmatch(printed, row.text):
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
    candidates.sort(key=lambda row: _rank_as_header(row, shape), reverse=True)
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
                f"The header in {grid.line_name(row.line)} has {len(row.filled)} names, "
                f"but the rows below have {shape.filled} entries. Give each column one name."
            )
    return None, []


def _rank_as_header(row: Row, shape: _Outline) -> tuple[bool, bool, bool, int]:
    """Units beneath the names, and groups above them, repeat themselves or leave gaps."""
    units = sum(_UNIT.fullmatch(cell) is not None for cell in row.filled)
    names_each = len(set(row.filled)) >= shape.filled - shape.labelled
    return any(map(is_b_heading, row.cells)), names_each, 2 * units <= len(row.filled), row.line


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
        first = [row.cells[0] for row in body]
        is_filtered = (is_b_heading(cells[-1]) or cells[-1] == "y") and len(cells) > 2 and _is_index(first)
        if shape.labelled or (len(body) > 1 and counts_up(first)) or is_filtered:
            return ["", *cells]
    if len(cells) > shape.width:
        reached = len(cells) <= max(len(row.cells) for row in body)
        return cells if reached or re.match("(?i)note|comment|remark", cells[shape.width]) else []
    last_is_text = all(is_name(cell) or not cell for row in body[:20] for cell in row.cells[len(cells) :])
    return cells if len(cells) == shape.width or last_is_text else []


def _is_index(cells: Sequence[str]) -> bool:
    return all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells) > 1


def _numbered_header(body: Sequence[Row], shape: _Outline) -> list[str]:
    """A header of 0, 1, 2… or of years, when something shows that it is not a row of numbers."""
    cells, rest = body[0].cells, body[1:]
    numbers = [cell for cell in cells if is_number(cell)]
    if not all(is_name(cell) for cell in cells if cell and not is_number(cell)):
        return []
    first_column = [row.cells[0] for row in rest]
    indexed = all(map(is_name, first_column[:20])) or counts_up(first_column)
    indexed = indexed or (cells[:4] == ["", "0", "1", "2"] and _is_index(first_column))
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
