"""The pages, and the home page's words. A page's name is its address."""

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

INTRODUCTION = (
    "Least squares is only p = 2. The algorithms of Said Bahi's thesis *Least Distance Algorithms for "
    "Linear Systems* (1993) go on to other norms. See why that matters, watch them run, and check them."
)
INVITATION = (
    "This is the thesis's first algorithm. Press → or drag **b**, and watch a lower bound grow and an "
    "upper bound shrink until they meet."
)
PATHS = {
    "Watch an algorithm": {
        "least_error": "Least error: min ‖b − Ax‖, x ≥ 0",
        "least_norm": "Least norm: min ‖x‖, Ax = b, x ≥ 0",
        "least_distance": "Least distance: min ‖x‖, Ax ≥ b",
        "compare": "Compare them with other methods",
        "solve": "Or solve your data at once, for any p",
    },
    "Learn and teach": {
        "lesson": "A guided lesson",
        "norms": "Norms and their duals",
        "practice": "Practise, or print exercises",
    },
    "Check the thesis": {
        "tables": "Tables 4.1 and 4.2, recomputed",
        "audit": "Which claims hold",
        "experiments": "Experiments that it left out",
    },
}
