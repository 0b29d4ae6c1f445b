"""The controls by which a visitor overrules the reader: the sheet, the variables and the roles."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from leastdist.io.read.choices import RoleChoice
from leastdist.io.read.grid.roles import COLUMN_ROLES, ROW_ROLES, Decisions, Role
from leastdist.io.read.marked_source import MOST_COLUMNS, MOST_ROWS, extent, marked_source
from leastdist.io.read.table import Shapes, Table, VariableChoice
from leastdist.ui.components import Message, mount
from leastdist.ui.import_state import ImportState
from leastdist.ui.workspace import is_out_of_date, showing, widget_value
from leastdist.views.editor import ONES_LABEL
from leastdist.web.bundle import styles

MAX_CHOICES = 2_000  # longer lists of columns would be sent again on every rerun


def offer_sheets(state: ImportState, sheets: Sequence[str], shown: str | None) -> None:
    if len(sheets) > 1:
        choose = _held("import sheet", shown, sheets, lambda name: setattr(state, "sheet", name))
        st.selectbox("Sheet", sheets, None, placeholder="Choose a sheet", **choose)


def offer_variables(state: ImportState, variables: Shapes, taken: VariableChoice) -> None:
    def with_shape(variable: str) -> str:
        return f"{variable} ({' × '.join(f'{size:,}' for size in variables[variable] or (1,))})"

    def offer(name: str) -> None:
        def take(variable: str | None) -> None:
            state.variables = replace(state.variables, **{name: variable})

        chosen = getattr(state.variables, name)
        choose = _held(f"import variable {name}", chosen if chosen in variables else None, variables, take)
        st.selectbox(
            f"Variable for {name}",
            list(variables),
            None,
            with_shape,
            placeholder=with_shape(variable) if (variable := getattr(taken, name)) else "Choose one",
            **choose,
        )

    if len(variables) > 1 and not (len(variables) == 2 and taken == VariableChoice("A", "b")):
        offer("A")
        offer("b")


def offer_columns(state: ImportState, table: Table, roles: Decisions) -> None:
    """The same choices as in the grid, but quicker for picking a few columns out of many."""
    chosen = state.roles.columns
    columns = {
        f"{j + 1}: {table.name(j)[:40]}" if table.name(j) else f"Column {j + 1}": position
        for j, position in enumerate(table.positions[:MAX_CHOICES])
    }
    labels = {table.positions[j] for j, decision in roles.items() if decision.role in (Role.LABELS, Role.B)}

    def take_b(name: str | None) -> None:
        others = {key: role for key, role in chosen.items() if role is not Role.B}
        state.roles = replace(state.roles, columns=others | ({columns[name]: Role.B} if name else {}))

    def take_A(names: list[str]) -> None:
        unused = {key: Role.LEFT_OUT for key in table.positions if key not in labels} if names else {}
        kept = {key: role for key, role in chosen.items() if role in (Role.LABELS, Role.B)}
        state.roles = replace(state.roles, columns=unused | kept | {columns[name]: Role.A for name in names})

    if 0 < table.width <= MAX_CHOICES:
        b = next((name for name, key in columns.items() if chosen.get(key) is Role.B), None)
        choose = _held("import b", b, columns, take_b)
        st.selectbox("Column for b", columns, None, placeholder="Automatic", **choose)
        is_full = all(key in chosen or key in labels for key in table.positions)
        A = [name for name, key in columns.items() if is_full and chosen.get(key) is Role.A]
        choose = _held("import A", A, columns, take_A)
        st.multiselect("Columns of A", columns, placeholder="All the others", **choose)
    take_ones = _held("import ones", state.ones, (True, False), lambda ones: setattr(state, "ones", ones))
    st.checkbox(
        ONES_LABEL, help="For the intercept of a fit. It frees x, unless constraints are set.", **take_ones
    )


def role_grid(state: ImportState, table: Table, roles: Decisions) -> None:
    def receive(message: Message) -> None:
        for axis, key, role in message["changes"]:
            if role in (ROW_ROLES if axis == "row" else COLUMN_ROLES):
                change = RoleChoice.with_row if axis == "row" else RoleChoice.with_column
                state.roles = change(state.roles, int(key), Role(role))

    wanted = {"row": 0, "column": 0}
    with st.container(key="slot-import-part", horizontal=True):
        for what, count, most in zip(wanted, extent(table), (MOST_ROWS, MOST_COLUMNS), strict=True):
            if count > most:
                label = f"Show from {what} (1 to {count:,})"
                wanted[what] = (
                    st.number_input(label, 1, count, None, key=f"import {what} {count}", width=220) or 0
                )
    st.html(f"<style>{styles('roles')}</style>")
    data = state.once(
        "grid",
        (table, *roles.items(), *wanted.values()),
        lambda: marked_source(table, roles, *wanted.values()),
    )
    mount("RoleGrid", "import roles", data, receive)


def _held(key: str, value: object, options: Collection[Any], take: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments of a widget that shows `value`, and hands a change to `take`."""

    def on_change() -> None:
        given = widget_value(key)
        # The browser may still hold an option of an earlier source.
        is_offered = {*(given if isinstance(given, list) else [given])} <= {None, *options}
        if is_offered and not is_out_of_date(key):
            take(given)

    return {**showing(key, value), "on_change": on_change}
