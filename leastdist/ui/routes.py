"""The app's pages. A page's name is its script's name and its address."""

from pathlib import Path
from typing import NamedTuple


class Route(NamedTuple):
    menu: str
    heading: str
    group: str = ""  # the heading in the menu that it comes under


ROUTES = {
    "home": Route("Home", "leastdist"),
    "least_error": Route("Least error", "Problem 1: min ‖b − Ax‖ with x ≥ 0", "Algorithms"),
    "least_norm": Route("Least norm", "Problem 2: min ‖x‖ with Ax = b, x ≥ 0", "Algorithms"),
    "least_distance": Route("Least distance", "Problem 3: min ‖x‖ with Ax ≥ b", "Algorithms"),
    "compare": Route("Compare", "Compare the methods", "Algorithms"),
    "solve": Route("Solve", "Solve, for any p from 1 to ∞"),
    "applications": Route("Applications", "Applications: why p need not be 2"),
    "norms": Route("Norms", "Norms and their duals", "Learn"),
    "lesson": Route("Lesson", "Lesson", "Learn"),
    "practice": Route("Practice", "Practice", "Learn"),
    "tables": Route("Tables", "Tables 4.1 and 4.2, recomputed", "The thesis"),
    "audit": Route("Audit", "The thesis's claims, checked", "The thesis"),
    "experiments": Route("Experiments", "Experiments", "The thesis"),
}

# A published site's links end in these, and open the same pages here.
SITE_PAGES = {"index.html": "home"} | {
    f"{name}.html": name for name in ("least_error", "least_norm", "least_distance", "tables", "lesson")
}

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries app.py and pages/ inside the package.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent


def script_of(name: str) -> Path:
    return APP_FOLDER / "pages" / f"{name}.py"
