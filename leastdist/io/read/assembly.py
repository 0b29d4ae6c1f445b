"""A problem from a table: each column gets its last role, and A and b are what the roles say."""

import re
from collections.abc import Mapping

import numpy as np

from leastdist.errors import InputError
from leastdist.io.numbers import quoted
from leastdist.io.read.grid.blocks import is_named_a
from leastdist.io.read.grid.cells import has_word, is_b_heading, is_symbol
from leastdist.io.read.grid.roles import CHOSEN, NUMBERS, Decision, Decisions, Note, Role, notes_on
from leastdist.io.read.table import Table
from leastdist.model.constraint_edits import of_columns, sum_rows
from leastdist.model.constraints import Constraints
from leastdist.model.intercept import constraints_set_for, with_ones
from leastdist.model.problem import Kind, Problem, Settings
from leastdist.numerics.arrays import Array

_RIGHT_SIDE = re.compile(r"(?:rhs|right(?:.*side)?|y|target|response)(?: ?[(\[].*)?", re.IGNORECASE)


def column_roles(table: Table, chosen: Mapping[int, Role], has_b_file: bool = False) -> Decisions:
    """Unless chosen, b is the column headed b, else the last, and A is the other columns of numbers."""
    roles = {j: table.roles.get(j, NUMBERS) for j in range(table.width)}
    roles |= {j: Decision(role, CHOSEN) for j, role in chosen.items()}
    free = [j for j in table.usual_columns() if j not in chosen]
    if Role.B in chosen.values() or not free:
        return roles
    named = [j for j in _headed_b(table) if j in free]
    lettered = named.pop() if named and _is_lettered(table, named[0], free) else None
    if has_b_file or table.b_rows or table.b_sheet:
        return roles | dict.fromkeys(named, Decision(Role.LEFT_OUT, "it is a b, but another is given", True))
    if named:
        last = table.name(free[-1])
        may_be_other = _RIGHT_SIDE.fullmatch(last) or (table.name(named[0]) == "B" and named[0] in free[1:-1])
        reason = "" if table.b_is_last else "it is headed b"
        reason += f", though {quoted(last)} may be meant" if may_be_other else ""
        return roles | dict.fromkeys(named, Decision(Role.B, reason, bool(may_be_other)))
    if not table.lacks_b:
        doubt = roles[free[-1]].reason or _doubt_about_last(table, free, lettered)
        reason = "it is the last column of numbers" + (f", though {doubt}" if doubt else "")
        roles[free[-1]] = Decision(Role.B, reason, bool(doubt))
    return roles


def _doubt_about_last(table: Table, free: list[int], lettered: int | None) -> str:
    """Why b may be another column than the last, or missing."""
    last = table.name(free[-1])
    if lettered is not None and not (table.name(lettered) == "B" and has_word(last)):  # products A and B
        return f"the b over column {lettered + 1} may be more than just the next letter"
    if _RIGHT_SIDE.fullmatch(last):
        return ""
    for j in free[:-1]:
        is_coordinate = j > 0 and table.name(j - 1)[:1] in ("x", "X") and is_symbol(table.name(j + 1))
        if _RIGHT_SIDE.fullmatch(table.name(j)) and not (is_coordinate and table.name(j)[0] in "yY"):
            return f"{table.title(j)} may be meant"
    if table.layout and not table.column_names and is_named_a(table.layout.grid.rows):
        return "the whole matrix is called A, and no b is given"
    return ""


def names_b(table: Table) -> bool:
    """Whether the source itself says which numbers are b."""
    return bool(table.b_rows or table.b_sheet or _headed_b(table))


def assemble(
    table: Table,
    b_table: Table | None = None,
    chosen: Mapping[int, Role] | None = None,
    ones: bool = False,
    kind: Kind = Kind.LEAST_ERROR,
    advice: str = "",
    shown: Problem | None = None,
) -> Problem:
    """`b_table` is a second file, and `chosen` has the user's roles for columns.

    `kind` is the problem that it will be, unless the source names another.
    `advice` is a sentence with a gap for the roles that undo a guess.
    `shown` is the problem that it will replace, with the user's settings and constraints.
    """
    if table.fault:
        raise InputError(table.fault)
    roles = column_roles(table, chosen or {}, b_table is not None)
    a_columns, b_columns, labels = (_having(roles, role) for role in (Role.A, Role.B, Role.LABELS))
    notes = table.all_notes() + notes_on(roles, table.title)
    row_names = _labels(table, labels)
    if b_columns[1:]:
        raise InputError(f"Columns {b_columns[0] + 1} and {b_columns[1] + 1} are both headed b. Rename one.")
    if b_columns:
        b = table.columns([*a_columns, *b_columns])[:, -1]
    elif other := b_table or table.b_rows or table.b_sheet:
        place = "the file for b" if b_table else "b" if table.b_rows else "the sheet b"
        b, b_notes = _vector(other, place, row_names)
        if b_table:
            own = table.b_rows or table.b_sheet
            notes.append(
                Note("b comes from the second file" + (", not from the first." if own else "."), bool(own))
            )
        notes += [Note(f"In {place}: {note.text}", note.is_warning) for note in b_notes]
    else:
        raise InputError(table.lacks_b or "No column is left for b. Choose one.")
    if not a_columns and not ones:
        raise InputError("There is only one column of numbers. A needs at least one, and b one more.")

    A, names = table.columns(a_columns), [table.name(j) for j in a_columns]
    if not (table.stored and table.stored.column_names):
        names = [name or f"x{j}" for j, name in enumerate(names, 1 + ones)] if any(names) else []
    kind = table.kind or kind
    constraints = _stated_constraints(table, a_columns, kind)
    if ones:
        if shown and not constraints:
            constraints = constraints_set_for(shown, A, b)
        A, names, constraints, note = with_ones(A, names, constraints, kind)
        notes.append(Note(note))
    notes = [
        Note(text + advice.format(reversal), True) if is_warning and reversal else Note(text, is_warning)
        for text, is_warning, reversal in notes
    ]
    stored = table.stored
    return Problem(
        A,
        b,
        next((each.p for each in (table, b_table, table.b_sheet) if each and each.p), None),
        table.kind,
        _settings(stored, shown),
        stored.norm_choice if stored else None,
        column_names=tuple(names),
        row_names=row_names,
        notes=tuple(note.text for note in notes),
        warnings=tuple(note.text for note in notes if note.is_warning),
        method=stored.method if stored else None,
        constraints=constraints,
    )


def _settings(stored: Problem | None, shown: Problem | None) -> Settings:
    """Return a saved run's own ε, λ and limit. Bare numbers keep those of the problem that they replace."""
    if stored and (stored.kind or stored.settings != Settings()):
        return stored.settings
    return shown.settings if shown else Settings()


def _stated_constraints(table: Table, columns: list[int], kind: Kind) -> Constraints | None:
    """Return the source's constraints for these columns. Σx = 1 is asked of those that are left."""
    if not (c := table.constraints):
        return None
    is_used = c.C[~sum_rows(c)].any(axis=0) | c.G.any(axis=0)
    for j in sorted({*np.flatnonzero(is_used).tolist()} - {*columns})[:1]:
        raise InputError(
            f"The file has an equation or an inequality on the unknown of {table.title(j)}, "
            "so that column must stay in A."
        )
    return of_columns(c, columns, kind.usual_low)


def _having(roles: Decisions, role: Role) -> list[int]:
    return [j for j, decision in roles.items() if decision.role is role]


def _headed_b(table: Table) -> list[int]:
    if table.b_is_last:
        return [table.width - 1]
    found = [j for j, name in enumerate(table.column_names) if is_b_heading(name)]
    return [j for j in found if table.name(j) == "b"] or found


def _is_lettered(table: Table, j: int, free: list[int]) -> bool:
    """As in a, b, c or a, b, rhs."""
    return 0 < j < free[-1] and table.name(j - 1) + table.name(j) in ("ab", "AB")


def _labels(table: Table, columns: list[int]) -> tuple[str, ...]:
    if not columns or table.layout is None:
        return table.row_names
    chosen = [table.layout.positions[j] for j in columns]
    return tuple(" ".join(cells[j] for j in chosen if j < len(cells)) for _, cells in table.layout.body)


def _vector(table: Table, place: str, row_names: tuple[str, ...]) -> tuple[Array, list[Note]]:
    chosen = _headed_b(table) or table.usual_columns()
    try:
        if table.fault:
            raise InputError(table.fault)
        if table.b_rows:
            return _vector(table.b_rows, place, row_names)
        values = table.columns(chosen)
    except InputError as error:
        raise InputError(f"In {place}: {error}") from None
    if 1 not in values.shape:
        raise InputError(
            f"In {place} are {len(values)} × {len(chosen)} numbers. It needs one row or one column."
        )
    own_names = _labels(table, _having(dict(table.roles), Role.LABELS))
    if own_names != row_names and sorted(own_names) == sorted(row_names):
        i = next(i for i, name in enumerate(row_names) if name != own_names[i])
        raise InputError(
            f"Row {i + 1} is {quoted(row_names[i])} in A but {quoted(own_names[i])} in {place}. "
            "Put the rows in the same order."
        )
    unused = Decision(Role.LEFT_OUT, "it is not b")
    others = {*range(table.width)} - {*chosen}
    roles = {j: unused if table.roles.get(j, NUMBERS).role is Role.A else table.roles[j] for j in others}
    return values.reshape(-1), table.all_notes() + notes_on(roles, table.title)
