"""Which pictures a run gets."""

import numpy as np

from leastdist.io.write.multipliers import named_multipliers
from leastdist.pictures.marks import Panel, Phase, View
from leastdist.pictures.noise import products_without_noise, shown, weights_without_noise
from leastdist.pictures.run import Run
from leastdist.pictures.scenes import ascent, cone, feasible, larger
from leastdist.pictures.scenes.backdrops import backdrops
from leastdist.pictures.scenes.path import OwnMarks, path_panel
from leastdist.pictures.symbols import BY_KIND, LIFTED


def main_views(run: Run, own_marks: OwnMarks | None = None) -> list[View]:
    """The tabs of the main picture, the most telling first. There is always at least one."""
    panels: list[Panel | None] = []
    if run.has_path:
        panels += [path_panel(run, backdrop, own_marks) for backdrop in backdrops(run, run["x"])]
    elif run.refused and run.instance.constraints and run.best_x is not None:
        panels += [backdrop.panel for backdrop in backdrops(run, run.best_x[None])]
    elif run.instance.is_fit:
        panels += [cone.cone_panel(run, run.thesis_symbols) if cone.can_draw(run.instance) else None]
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


def side_panels(run: Run, views: list[View], tol: float | None, own: Panel | None = None) -> list[Panel]:
    """`own` is the narrator's."""
    if run.has_path:
        return [own or views[-1].panels[1], ascent.bounds_panel(run), ascent.gap_panel(run, tol)]
    if not run.iterates:
        return []
    lifted = [view.panels[0] for view in views if view.panels[0].key == "cone" and run.inner is not run]
    if lifted:
        first = lifted[0]
    elif run["g"].shape[1] == 2 and run.instance.A.size <= 600:
        first = ascent.dual_sphere_panel(run.inner, BY_KIND[run.instance.kind])
    elif len(views) == 1:
        first = larger.bars_panel("x", "x", "the answer so far", "primal", shown(run, "x"), Phase.PROJECT)
    else:
        first = views[-1].panels[1]
    searches = [ascent.line_search_panel(run.inner)] if np.isfinite(run["alpha"]).any() else []
    return [first, *searches, ascent.bounds_panel(run), ascent.gap_panel(run, tol)]


def _bars(run: Run) -> list[Panel]:
    A, x = run.instance.A, run.solution.x
    if run.infeasible and run.instance.constraints:
        return [
            larger.bars_panel(name, name, "its part of the proof", "dual", part[None], Phase.START)
            for name, part in named_multipliers(run.solution).items()
            if part.any()
        ]
    if run.iterates:
        y, name, meaning = run["y"], "y_k", "the dual vector"
        known = Phase.START if run.inner is run else Phase.PROJECT
        symbol = f"{BY_KIND[run.instance.kind].u}_k"
        first = [
            larger.bars_panel("r", symbol, "the correction", "correction", shown(run, "r"), Phase.PROJECT)
        ]
    elif run.has_path:
        y, name, meaning, known = run["y"], "y_k", "the dual vector", Phase.PROJECT
        first = [
            larger.bars_panel(
                "x", f"{run.symbols.x}_k", "the iterate", "primal", shown(run, "x"), Phase.START
            )
        ]
    else:
        y, name, meaning, known = run.solution.y[None], "y", "the certificate", Phase.START
        answers = [] if x is None else [weights_without_noise(x[None], A.T)]
        first = [larger.bars_panel("x", "x", "the answer", "primal", rows, known) for rows in answers]
    products = products_without_noise(y, A)
    return [
        *first,
        larger.bars_panel("y", name, meaning, "dual", weights_without_noise(y, A), known),
        larger.bars_panel(
            "Ay", f"{run.symbols.A}^T {name}", "its product with each column", "cone", products, known
        ),
    ]
