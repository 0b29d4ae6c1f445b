"""The grid of A and b, or a summary where it would be too large."""

import streamlit as st

from leastdist.io.notation import number
from leastdist.player.session.actions import Type
from leastdist.player.session.contents import Contents
from leastdist.player.session.fields import GRID, MAX_COLUMNS, MAX_ROWS, fits_the_grid, read_cells
from leastdist.ui import workspace
from leastdist.ui.components import mount


def grid(contents: Contents) -> None:
    problem, kind = contents.problem, contents.kind
    if not fits_the_grid(problem):
        ranges = (f"from {number(v.min(), 4)} to {number(v.max(), 4)}" for v in (problem.A, problem.b))
        text = "A is {:,} × {:,}, too large for the grid. Its entries run {}, and b's {}."
        st.info(text.format(*problem.A.shape, *ranges))
        return
    cells = contents.shown(GRID)
    data = {
        "cells": cells,
        "faults": list(read_cells(cells)[1]) if GRID in contents.faults else [],
        "names": problem.column_names,
        "limits": (MAX_ROWS, MAX_COLUMNS),
    }
    key = f"grid {workspace.page_name(kind)}"
    mount("GridEditor", key, data, lambda message: workspace.act(Type(GRID, message["cells"]), kind))
