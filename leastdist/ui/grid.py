"""The grid of A and b, or a summary where it would be too large."""

from dataclasses import replace

import numpy as np
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.notation import number
from leastdist.io.numbers import format_number, parse_number
from leastdist.model.problem import Kind, Problem
from leastdist.ui import workspace
from leastdist.ui.components import mount
from leastdist.ui.drafts import drafts_for

MAX_ROWS, MAX_COLUMNS = 40, 15

Cells = list[list[str]]


def grid(problem: Problem, kind: Kind) -> None:
    m, n = problem.A.shape
    if m > MAX_ROWS or n > MAX_COLUMNS:
        ranges = (f"from {number(v.min(), 4)} to {number(v.max(), 4)}" for v in (problem.A, problem.b))
        st.info(
            "A is {:,} × {:,}, too large for the grid. Its entries run {}, and b's {}.".format(m, n, *ranges)
        )
        return

    # How each number was typed, so that 1/3 stays 1/3.
    spellings: dict[tuple[int, int], tuple[float, str]] = workspace.memory("spellings", dict)

    def accept(cells: Cells) -> None:
        table, faults = read_cells(cells)
        if faults:
            more = f" Other cells to mend: {len(faults) - 1}." if len(faults) > 1 else ""
            raise InputError(next(iter(faults.values())) + more)
        spellings.update({(i, j): (value, cells[i][j]) for (i, j), value in np.ndenumerate(table)})
        workspace.bring(_with_table(workspace.problem_for(kind), table, kind), kind)

    def spelled(i: int, j: int, value: float) -> str:
        typed_value, text = spellings.get((i, j), (None, ""))
        return text if typed_value == value else format_number(value)

    draft = drafts_for(kind).texts.get("grid")
    rows = np.column_stack([problem.A, problem.b]).tolist()
    data = {
        "cells": draft
        or [[spelled(i, j, value) for j, value in enumerate(row)] for i, row in enumerate(rows)],
        "faults": list(read_cells(draft)[1]) if draft else [],
        "names": problem.column_names,
        "limits": (MAX_ROWS, MAX_COLUMNS),
    }
    mount(
        "GridEditor",
        f"grid {kind.value}",
        data,
        lambda message: drafts_for(kind).submit("grid", message["cells"], accept),
    )


def read_cells(cells: Cells) -> tuple[np.ndarray, dict[tuple[int, int], str]]:
    """The numbers, with b as the last column, and a message for each cell that is not one."""
    table, faults = np.zeros((len(cells), len(cells[0]))), {}
    for i, j in np.ndindex(table.shape):
        place = f"Row {i + 1}, column {j + 1}" + (" (b)" if j == table.shape[1] - 1 else "")
        try:
            table[i, j] = parse_number(cells[i][j], place)
        except InputError as error:
            faults[i, j] = str(error)
    return table, faults


def _with_table(problem: Problem, table: np.ndarray, kind: Kind) -> Problem:
    A, b = table[:, :-1], table[:, -1]
    return replace(
        problem,
        A=A,
        b=b,
        row_names=_resized(problem.row_names, len(A), "row"),
        column_names=_resized(problem.column_names, len(A.T), "column"),
        norm_choice=problem.norm_choice and problem.norm_choice.resized(kind.measured_size(A)),
        notes=(),
    )


def _resized(names: tuple[str, ...], count: int, word: str) -> tuple[str, ...]:
    return names and (*names[:count], *(f"{word} {index + 1}" for index in range(len(names), count)))
