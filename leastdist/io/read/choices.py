"""The roles that a user has chosen, and what becomes of them when the source is mended."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import median_high

from leastdist.io.read.grid.cells import Row
from leastdist.io.read.grid.roles import Role
from leastdist.io.read.table import Table

COMPARED_ROWS, COMPARED_CELLS = 300, 30
KEPT_SHARE = 0.6  # of its cells, by a source that was only mended


@dataclass(frozen=True, eq=False)
class RoleChoice:
    rows: Mapping[int, Role] = field(default_factory=dict)  # by line
    columns: Mapping[int, Role] = field(default_factory=dict)  # by position among a row's cells

    def with_row(self, line: int, role: Role) -> "RoleChoice":
        """Only one row holds the names."""
        rows = {key: old for key, old in self.rows.items() if not old is role is Role.NAMES}
        columns = {key: old for key, old in self.columns.items() if not old is role is Role.B}
        return RoleChoice({**rows, line: role}, columns)

    def with_column(self, position: int, role: Role) -> "RoleChoice":
        """Only one column is b."""
        columns = {key: old for key, old in self.columns.items() if not old is role is Role.B}
        return replace(self, columns={**columns, position: role})

    def of_columns(self, table: Table) -> dict[int, Role]:
        """By the table's own count of its columns."""
        return {j: self.columns[key] for j, key in enumerate(table.positions) if key in self.columns}

    def after_mending(self, old: Table, new: Table) -> "RoleChoice | None":
        """The same choices for the new source, or None if that is another problem."""
        before, after = _rows(old), _rows(new)
        if _width(before) != _width(after) or _likeness(before, after) < KEPT_SHARE:
            return None
        rows = {}
        for i, row in enumerate(before):
            if row.line in self.rows and (k := _found_again(i, before, after)) is not None:
                rows[after[k].line] = self.rows[row.line]
        return RoleChoice(rows, self.columns)


def _rows(table: Table) -> Sequence[Row]:
    if table.layout:
        return table.layout.grid.rows
    corner = table.values[: 1 + COMPARED_ROWS * COMPARED_CELLS // table.width].tolist()
    return [Row(line, [*map(repr, row)]) for line, row in enumerate(corner, 1)]


def _width(rows: Sequence[Row]) -> int:
    """That of most rows, since a typo may lengthen one."""
    return median_high([len(row.cells) for row in rows[-COMPARED_ROWS:]] or [0])


def _likeness(before: Sequence[Row], after: Sequence[Row]) -> float:
    """Return the share of the first cells that two sources have in common, column by column."""
    old, new = (
        Counter(
            cell for row in rows[:COMPARED_ROWS] for cell in enumerate(row.cells[:COMPARED_CELLS]) if cell[1]
        )
        for rows in (before, after)
    )
    return (old & new).total() / max(old.total(), new.total(), 1)


def _found_again(i: int, before: Sequence[Row], after: Sequence[Row]) -> int | None:
    """Return the index of the nearest equal row, or else the same index if no row came or went."""
    equal = (k for k, row in enumerate(after) if row.cells == before[i].cells)
    return min(equal, key=lambda k: abs(k - i), default=i if len(before) == len(after) else None)
