"""The Solve page's charts: the residuals, and the answer against p."""

from collections.abc import Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

from leastdist.figures.theme import DASHES, FONT_SIZE, MARKERS, NEUTRAL, PRIMAL, SERIES
from leastdist.numerics.arrays import Array

MAX_BARS = 200
TICKS = (1, 1.2, 1.5, 2, 3, 5, 10, np.inf)


def residual_figure(residuals: Array) -> go.Figure:
    if len(residuals) <= MAX_BARS:
        figure = _figure("row", "b − Ax").add_bar(
            x=np.arange(1, len(residuals) + 1), y=residuals, marker_color=PRIMAL
        )
        return figure.update_xaxes(dtick=1 if len(residuals) <= 12 else None)
    counts, edges = np.histogram(residuals, 60)
    return _figure("b − Ax", "rows").add_bar(x=(edges[1:] + edges[:-1]) / 2, y=counts, marker_color=PRIMAL)


def against_p(
    exponents: Array, curves: Array, names: Sequence[str], title: str, chosen_p: float | None
) -> go.Figure:
    """One line for each column of `curves`. The axis is 1 − 1/p, which puts 2 in the middle and reaches ∞."""
    figure = _figure("p", title)
    for index, (curve, name) in enumerate(zip(curves.T, names, strict=True)):
        style = index % len(SERIES)
        figure.add_scatter(
            x=1 - 1 / exponents,
            y=curve,
            name=escape(name, quote=False),
            mode="lines+markers",
            line={"color": SERIES[style] if len(names) > 1 else PRIMAL, "dash": DASHES[style]},
            marker={"symbol": MARKERS[style], "size": 8},
            customdata=[_text(p) for p in exponents],
            hovertemplate="p = %{customdata}: %{y:.8g}",
        )
    if chosen_p:
        figure.add_vline(
            1 - 1 / chosen_p,
            line={"color": NEUTRAL, "dash": "dot"},
            annotation={"text": "your p", "xanchor": "center", "yanchor": "bottom"},
        )
    figure.update_layout(
        showlegend=len(names) > 1, legend={"orientation": "h", "y": 1.02, "yanchor": "bottom"}
    )
    return figure.update_xaxes(
        tickvals=[1 - 1 / p for p in TICKS], ticktext=[_text(p) for p in TICKS], zeroline=False
    )


def _figure(x_title: str, y_title: str) -> go.Figure:
    figure = go.Figure(layout={"height": 320, "margin": {"t": 30, "b": 0}, "font": {"size": FONT_SIZE}})
    return figure.update_xaxes(title=x_title).update_yaxes(title=y_title, exponentformat="power")


def _text(p: float) -> str:
    return f"{p:.3g}".replace("inf", "∞")
