"""Line charts with labels on the lines, and maps of counts. A point's `customdata` is its target."""

import math
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from leastdist.figures.theme import DASHES, FONT_SIZE, MARKERS, NEUTRAL, SERIES
from leastdist.research.plots import Curve, Map, Plot, Point

HEIGHT = 380
# About the size of the plotting area and of a label, in pixels.
AREA = (400, 270)
LETTER = (8, 19)
LEADER = 22
MOST_MARKERS = 25
MOST_NUMBERED_COLUMNS = 14
NO_TARGET = -1


class _Spot(NamedTuple):
    x: float
    y: float


def line_figure(plot: Plot) -> go.Figure:
    curves = [curve for curve in plot.curves if curve.points]
    figure = _figure(plot)
    figure.update_xaxes(type="log" if plot.log_x else "linear", exponentformat="power")
    figure.update_yaxes(type="log" if plot.log_y else "linear", exponentformat="power")
    if not curves:
        figure.add_annotation(text="No run has anything to draw here.", showarrow=False)
        return figure.update_xaxes(visible=False).update_yaxes(visible=False)
    # Cycles of different lengths keep the styles apart when there are more curves than colours.
    for index, curve in enumerate(curves):
        colour = NEUTRAL if curve.is_reference else SERIES[index % len(SERIES)]
        dash = "dot" if curve.is_reference else DASHES[index % (len(DASHES) - 1)]
        figure.add_traces(_traces(curve, colour, dash, MARKERS[index % len(MARKERS)]))
    _label_ends(figure, plot, curves)
    return figure


def map_figure(grid: Map) -> go.Figure:
    """The cells are bars, because Plotly cannot select a heat map's."""
    points = list(grid.cells.values())
    sizes = np.log1p([point.y for point in points])
    shades = (sizes - sizes.min()) / (np.ptp(sizes) or 1) if points else sizes
    numbered = len(grid.columns) <= MOST_NUMBERED_COLUMNS
    figure = _figure(grid)
    figure.add_bar(
        x=[column for column, _ in grid.cells],
        base=[row - 0.48 for _, row in grid.cells],
        y=[0.96] * len(points),
        width=0.97,
        marker={
            # The middle of the scale is left out: neither black nor white reads well on it.
            "color": sample_colorscale("Blues", [0.08 + 0.72 * s + 0.2 * (s > 0.6) for s in shades]),
            "line": {"width": 0},
            "pattern": {
                "shape": ["/" if point.cut_off else "" for point in points],
                "fillmode": "overlay",
                "fgcolor": NEUTRAL,
                "fgopacity": 0.7,
            },
        },
        text=[f"{'>' * point.cut_off}{point.y:.0f}" if numbered else "" for point in points],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"size": FONT_SIZE, "color": ["white" if shade > 0.6 else "black" for shade in shades]},
        **_pointer_data(points),
    )
    for update, labels in ((figure.update_xaxes, grid.columns), (figure.update_yaxes, grid.rows)):
        ticks = list(range(0, len(labels), math.ceil(len(labels) / 12)))
        update(tickvals=ticks, ticktext=[labels[tick] for tick in ticks], range=[-0.5, len(labels) - 0.5])
        update(showgrid=False, zeroline=False)
    return figure.update_layout(barmode="overlay")


def _figure(chart: Plot | Map) -> go.Figure:
    font = {"size": FONT_SIZE}
    axes = {
        f"{axis}axis": {"title": {"text": title, "font": font}, "tickfont": font, "automargin": True}
        for axis, title in (("x", chart.x_title), ("y", chart.y_title))
    }
    layout = {
        "title": {"text": chart.title, "font": {"size": FONT_SIZE + 2}},
        "font": font,
        "height": HEIGHT,
        "margin": {"l": 10, "r": 10, "t": 45, "b": 10},
        "showlegend": False,
        "hovermode": "closest",
        "hoverlabel": {"font": font},
    }
    return go.Figure(layout={**layout, **axes})


def _traces(curve: Curve, colour: str, dash: str, symbol: str) -> list[go.Scatter]:
    points = curve.points
    # Every point can be clicked, though a long curve shows only some of its markers.
    stride = math.ceil(len(points) / MOST_MARKERS)
    sizes = [(9 if stride == 1 else 7) if i % stride == 0 else 0 for i in range(len(points))]
    line = go.Scatter(
        name=curve.label,
        mode="lines+markers",
        line={"color": colour, "dash": dash, "width": 2.5},
        marker={"symbol": symbol, "size": sizes, "opacity": 1, "line": {"width": 0}},
        **_places(points),
    )
    cut_off = [point for point in points if point.cut_off]
    ring = {"symbol": "circle-open", "size": 20, "color": colour, "line": {"width": 2.5}}
    rings = [go.Scatter(name="cut off", mode="markers", marker=ring, **_places(cut_off))] if cut_off else []
    return [line, *rings]


def _places(points: list[Point]) -> dict[str, Any]:
    places = {"x": [float(point.x) for point in points], "y": [float(point.y) for point in points]}
    return {**places, **_pointer_data(points, "<br>(%{x:.4g}, %{y:.6g})")}


def _pointer_data(points: list[Point], more: str = "") -> dict[str, Any]:
    return {
        "customdata": [[NO_TARGET if point.target is None else point.target] for point in points],
        "hovertext": [point.note.replace("\n", "<br>") for point in points],
        "hovertemplate": "%{hovertext}" + more + "<extra></extra>",
        "unselected": {"marker": {"opacity": 1}},
    }


def _label_ends(figure: go.Figure, plot: Plot, curves: list[Curve]) -> None:
    """Name each curve beside its last point, moved up or down until it covers no other label or curve."""
    paths = [np.array([_on_axes(plot, point) for point in curve.points]) for curve in curves]
    everything = np.concatenate(paths)
    low, scale = everything.min(axis=0), np.ptp(everything, axis=0)
    pixels = [(path - low) / np.where(scale > 0, scale, 1) * AREA for path in paths]
    ink = np.concatenate([np.linspace(path[:-1], path[1:], 12).reshape(-1, 2) for path in pixels])
    placed: list[tuple[_Spot, float]] = []
    for index in sorted(range(len(curves)), key=lambda index: -pixels[index][-1, 1]):
        end, width = _Spot(*pixels[index][-1]), LETTER[0] * len(curves[index].label)
        spots = [
            _Spot(end.x + LEADER, end.y + shift * LETTER[1] / 2) for shift in sorted(range(-16, 17), key=abs)
        ]
        spot = min(
            spots, key=lambda spot: _clutter(spot, width, placed, ink) + abs(spot.y - end.y) / LETTER[1]
        )
        placed.append((spot, width))
        x, y = paths[index][-1]
        leader = {"ax": LEADER, "ay": end.y - spot.y, "arrowcolor": NEUTRAL, "arrowwidth": 1, "standoff": 5}
        figure.add_annotation(
            x=x, y=y, text=curves[index].label, xanchor="left", font_size=FONT_SIZE, **leader
        )


def _clutter(spot: _Spot, width: float, placed: list[tuple[_Spot, float]], ink: np.ndarray) -> float:
    labels = sum(
        abs(spot.y - other.y) < LETTER[1] and other.x - width < spot.x < other.x + other_width
        for other, other_width in placed
    )
    crossed = (
        (abs(ink[:, 1] - spot.y) < LETTER[1] / 2) & (spot.x < ink[:, 0]) & (ink[:, 0] < spot.x + width)
    ).any()
    outside = not -2 * LETTER[1] <= spot.y <= AREA[1] + LETTER[1]
    return 100 * labels + 20 * outside + 4 * crossed


def _on_axes(plot: Plot, point: Point) -> tuple[float, float]:
    return math.log10(point.x) if plot.log_x else point.x, math.log10(point.y) if plot.log_y else point.y
