"""The player's pictures as Plotly figures, for notebooks."""

from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from leastdist.errors import InputError
from leastdist.figures import theme
from leastdist.io.notation import to_runs
from leastdist.methods.certified import CertifiedSolution
from leastdist.numerics.arrays import Array, as_count
from leastdist.pictures.marks import Mark, Panel, Phase
from leastdist.pictures.run import Run
from leastdist.player.narration.narrative import pictures_of

COLOURS = {
    "primal": theme.PRIMAL,
    "dual": theme.DUAL,
    "cone": theme.CONE,
    "correction": theme.CORRECTION,
    "data": theme.NEUTRAL,
    "guide": theme.NEUTRAL,
}
SYMBOLS = {"ring": "circle-open", "star": "x"}  # a scene in space has no star


def solution_figures(solution: CertifiedSolution, k: int) -> dict[str, go.Figure]:
    count = max(len(solution.history), 1)
    if not -count <= k < count:
        raise InputError(f"This run has the iterations 0 to {count - 1}, so there is no k = {k}.")
    k = as_count(k % count, "k")
    run = Run.of(solution)
    views, side = pictures_of(run, tol=None)
    panels = [*(panel for view in views for panel in view.panels), *side]
    # At this phase all of an iteration's own quantities are known, and none of the next one's.
    phase = Phase.ALPHA if k < count - 1 else Phase.END
    return {panel.key: _figure(panel, k, phase) for panel in panels if np.isfinite(panel.window_at(k)).all()}


def _figure(panel: Panel, k: int, phase: Phase) -> go.Figure:
    window = panel.window_at(k)
    figure = go.Figure(
        layout={"title": _html(panel.title), "template": "plotly_white", "font_size": theme.FONT_SIZE}
    )
    for mark in panel.marks:
        if phase in mark.shown and np.isfinite(points := mark.at(k)).any():
            figure.add_traces(_traces(mark, points))
    names = [*map(_html, panel.axis_names), "", "", ""]
    axes = {
        f"{axis}axis": {"range": window[:, i], "title": names[i]}
        for i, axis in enumerate("xyz"[: window.shape[1]])
    }
    if len(axes) == 3:
        sides = window[1] - window[0]
        return figure.update_layout(
            scene={**axes, "aspectratio": dict(zip("xyz", sides / sides.max(), strict=True))}
        )
    figure.update_layout(**axes)
    if panel.log_y:
        figure.update_yaxes(title="log₁₀")
    return figure.update_yaxes(scaleanchor="x") if panel.equal_axes else figure


def _traces(mark: Mark, points: Array) -> list[Any]:
    colour, spatial = COLOURS[mark.role], points.shape[1] == 3
    common = {"name": _html(mark.label), "showlegend": bool(mark.label), "opacity": 0.4 if mark.faint else 1}
    if mark.shape == "bars":
        return [go.Bar(x=points[:, 0], y=points[:, 1], marker_color=colour, **common)]
    if mark.shape in ("region", "ball"):
        points = np.vstack([points, points[:1]])
    coordinates = dict(zip("xyz", points.T, strict=False))
    trace = (go.Scatter3d if spatial else go.Scatter)(**coordinates, **common)
    if mark.shape == "point":
        marker = {
            "color": colour,
            "size": 5 if spatial else 11,
            "symbol": SYMBOLS.get(mark.marker, mark.marker),
        }
        return [trace.update(mode="markers", marker=marker)]
    trace.update(mode="lines", line={"color": colour, "dash": "dash" if mark.dashed else "solid"})
    if mark.shape == "arrow" and not spatial:
        trace.update(
            mode="lines+markers", marker={"symbol": "arrow", "angleref": "previous", "size": [0, 13]}
        )
    if mark.shape in ("region", "ball") and not spatial and not mark.dashed:
        trace.update(fill="toself", fillcolor=_translucent(colour), line_width=0 if mark.faint else None)
    if mark.shape == "region" and spatial and len(points) > 3:
        fan = np.arange(1, len(points) - 2)
        return [trace, go.Mesh3d(**coordinates, i=0 * fan, j=fan, k=fan + 1, color=colour, opacity=0.2)]
    return [trace]


def _translucent(colour: str) -> str:
    return "rgba({},{},{},0.15)".format(*bytes.fromhex(colour[1:]))


def _html(text: str) -> str:
    tags = {"i": "i", "_": "sub", "^": "sup"}
    html = ""
    for piece, style in to_runs(text):
        piece = escape(piece, quote=False)
        for letter in style:
            piece = f"<{tags[letter]}>{piece}</{tags[letter]}>"
        html += piece
    return html
