"""The roles that a user has chosen, and what becomes of them when the source is mended."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from operator import eq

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
        pairs = _paired(before[:COMPARED_ROWS], after[:COMPARED_ROWS])
        same = sum(
            a == b and bool(a)
            for i, k in pairs.items()
            for a, b in zip(before[i].cells[:COMPARED_CELLS], after[k].cells, strict=False)
        )
        sizes = [
            sum(len(row.filled[:COMPARED_CELLS]) for row in rows[:COMPARED_ROWS]) for rows in (before, after)
        ]
        if same < KEPT_SHARE * max(sizes) or _width(before) != _width(after):
            return None
        rows: dict[int, Role] = {}
        for i, row in enumerate(before):
            if row.line in self.rows:
                k = pairs.get(i) if i < COMPARED_ROWS else _found_again(row, i, after)
                rows |= {} if k is None else {after[k].line: self.rows[row.line]}
        return RoleChoice(rows, self.columns)


def _rows(table: Table) -> Sequence[Row]:
    if table.layout:
        return table.layout.grid.rows
    corner = table.values[:COMPARED_ROWS, :COMPARED_CELLS].tolist()
    return [
        Row(line, [*map(repr, row), *[""] * (table.width - len(row))]) for line, row in enumerate(corner, 1)
    ]


def _width(rows: Sequence[Row]) -> int:
    """That of most rows, since a typo may lengthen one."""
    widths = sorted(len(row.cells) for row in rows[-COMPARED_ROWS:])
    return widths[len(widths) // 2] if widths else 0


def _paired(before: Sequence[Row], after: Sequence[Row]) -> dict[int, int]:
    """Which row became which: those that are equal, and between them those that are most alike."""
    old, new = ([tuple(row.cells[:COMPARED_CELLS]) for row in rows] for rows in (before, after))
    pairs: dict[int, int] = {}
    for _, i, i_end, k, k_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if i_end - i == k_end - k:
            pairs.update(zip(range(i, i_end), range(k, k_end), strict=True))
            continue
        for other in range(k, k_end)[:COMPARED_CELLS]:
            alike = {own: sum(map(eq, old[own], new[other])) for own in range(i, i_end)}
            if alike and 2 * max(alike.values()) > len(new[other]):
                pairs.setdefault(max(alike, key=alike.__getitem__), other)
    return pairs


def _found_again(row: Row, i: int, after: Sequence[Row]) -> int | None:
    return min(
        (k for k, other in enumerate(after) if other.cells == row.cells),
        key=lambda k: abs(k - i),
        default=None,
    )
