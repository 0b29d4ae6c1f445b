"""Which pictures a run gets."""

import numpy as np

from leastdist.model.problem import Kind
from leastdist.pictures.marks import Panel, Phase, View
from leastdist.pictures.run import Run
from leastdist.pictures.scenes import ascent, cone, feasible, larger
from leastdist.pictures.symbols import BY_KIND, LIFTED


def main_views(run: Run) -> list[View]:
    """The tabs of the main picture, the most telling first. There is always at least one."""
    panels: list[Panel | None] = []
    if run.instance.kind is Kind.LEAST_ERROR:
        panels += [cone.cone_panel(run) if cone.can_draw(run.instance) else None]
        panels += [larger.line_fit_panel(run), larger.contour_panel(run) if len(run.instance.A) > 2 else None]
    else:
        panels += [feasible.feasible_panel(run) if feasible.can_draw(run.instance) else None]
        panels += [larger.section_panel(run)]
        if run.inner is not run and cone.can_draw(run.inner.instance):
            panels += [cone.cone_panel(run.inner, LIFTED)]
    return [
        *(View(panel.title, [panel]) for panel in panels if panel and panel.marks),
        View("Bars", _bars(run)),
    ]


def side_panels(run: Run, views: list[View], tol: float | None) -> list[Panel]:
    if not run.iterates:
        return []
    lifted = [view.panels[0] for view in views if view.panels[0].key == "cone" and run.inner is not run]
    if lifted:
        first = lifted[0]
    elif run["g"].shape[1] == 2 and run.instance.A.size <= 600:
        first = ascent.dual_sphere_panel(run.inner, BY_KIND[run.instance.kind])
    elif len(views) == 1:
        first = larger.bars_panel("x", "x", "the answer so far", "primal", run["x"], Phase.PROJECT)
    else:
        first = views[-1].panels[1]
    searches = [ascent.line_search_panel(run.inner)] if np.isfinite(run["alpha"]).any() else []
    return [first, *searches, ascent.bounds_panel(run), ascent.gap_panel(run, tol)]


def _bars(run: Run) -> list[Panel]:
    A, solution = run.instance.A, run.solution
    if not run.iterates:
        y = solution.y[None]
        x = (
            []
            if solution.x is None
            else [larger.bars_panel("x", "x", "the answer", "primal", solution.x[None], Phase.START)]
        )
        return [
            *x,
            larger.bars_panel("y", "y", "the certificate", "dual", y, Phase.START),
            larger.bars_panel("Ay", "A^T y", "its product with each column", "cone", y @ A, Phase.START),
        ]
    symbol = BY_KIND[run.instance.kind].u
    y_known = Phase.PROJECT if run.instance.kind is Kind.LEAST_DISTANCE else Phase.START
    return [
        larger.bars_panel("r", f"{symbol}_k", "the correction", "correction", run["r"], Phase.PROJECT),
        larger.bars_panel("y", "y_k", "the dual vector", "dual", run["y"], y_known),
        larger.bars_panel("Ay", "A^T y_k", "its product with each column", "cone", run["y"] @ A, y_known),
    ]
