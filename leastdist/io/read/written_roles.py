"""Roles as a caller writes them: `line 5=A, Week=left out`."""

import re

from leastdist.errors import InputError
from leastdist.io.numbers import quoted
from leastdist.io.read.grid.roles import COLUMN_ROLES, ROW_ROLES, Role
from leastdist.io.read.table import Table
from leastdist.io.read.tabular import with_rows

_CHOICE = re.compile(rf"([^=]++)= *+({'|'.join(Role)}) *+(?:,|\Z)")
_LINE = re.compile(r"(?i)(?:line|sheet row) ([0-9]{1,9})")


def with_written_roles(table: Table, written: str) -> tuple[Table, dict[int, Role]]:
    """The table with the rows' roles, and the roles of its columns."""
    if not isinstance(written, str) or not re.fullmatch(f"(?:{_CHOICE.pattern})*+ *+", written):
        raise InputError(
            f'Write the roles like "line 5=A, column 1=left out", not {quoted(str(written))}. '
            f"A role is one of: {', '.join(Role)}."
        )
    lines = {row.line for row in table.layout.grid.rows} if table.layout else set()
    rows, columns = {}, {}
    for found in _CHOICE.finditer(written):
        place, role = found[1].strip(), Role(found[2])
        line = _LINE.fullmatch(place)
        if role not in (allowed := ROW_ROLES if line else COLUMN_ROLES):
            raise InputError(f"{quoted(place)} cannot be {role}. Its role is one of: {', '.join(allowed)}.")
        if line and int(line[1]) not in lines:
            raise InputError(f"{quoted(place)} is not a row of a table in this input, so it has no role.")
        if re.fullmatch(r"(?i)row \d+", place):
            raise InputError(f"{quoted(place)} could be counted in two ways. Name a row by its line: line 5.")
        if line:
            rows[int(line[1])] = role
        else:
            columns[place] = role
    table = with_rows(table, rows)
    return table, {
        table.find_column(re.sub(r"(?i)^column (?=\d+$)", "", place)): role for place, role in columns.items()
    }
