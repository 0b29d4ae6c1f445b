"""The first screen: why p matters, where to go, and a live run."""

from collections.abc import Iterator, Mapping
from functools import cache
from html import escape

from leastdist.model.problem import Kind
from leastdist.teaching.applications.catalogue import APPLICATIONS
from leastdist.teaching.examples import examples_of
from leastdist.views.parts import Drawn, Part, box, html
from leastdist.views.pictures import pictures
from leastdist.views.player import OwnPlayerView
from leastdist.views.view import Address, View
from leastdist.views.visit import Visit

THUMBNAIL_HEIGHT = 165
INTRODUCTION = (
    "Least squares is only p = 2. The algorithms of Said Bahi's thesis <cite>Least Distance Algorithms for "
    "Linear Systems</cite> (1993) go on to other norms. See why that matters, watch them run, and check them."
)
INVITATION = (
    "This is the thesis's first algorithm. Press → or drag <b>b</b>, and watch a lower bound grow and an "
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


class HomeView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        kind = Kind.LEAST_ERROR
        self.children["player"] = OwnPlayerView(visit, examples_of(kind)[0].problem, kind)

    def draw(self) -> Iterator[Drawn]:
        yield html(f"<p>{INTRODUCTION}</p>")
        yield box("thumbnails", *map(self._application, APPLICATIONS))
        host = self.visit.host
        columns = [self._column("Lessons", host.lessons)] if host.lessons else []
        for heading, links in PATHS.items():
            columns.append(self._column(heading, {page: links[page] for page in links if page in host.pages}))
        yield html("".join(columns), "ways")
        yield html(f"<p>{INVITATION}</p>")
        yield self.child("player")

    def address(self) -> Address:
        return self.children["player"].address()

    def read_address(self, parts: Mapping[str, str]) -> None:
        self.children["player"].read_address(parts)

    def _application(self, name: str) -> Part:
        link = self.visit.link("applications", show=name)
        moral = escape(APPLICATIONS[name].moral)
        return box("thumbnail", _thumbnail(name), html(f'<a href="{link}">{moral}\u00a0→</a>'))

    def _column(self, heading: str, links: Mapping[str, str]) -> str:
        items = (
            f'<li><a href="{self.visit.link(page)}">{escape(text)} →</a></li>' for page, text in links.items()
        )
        return (
            f'<section id="{heading.lower().replace(" ", "-")}">'
            + f"<h2>{heading}</h2><ul>{''.join(items)}</ul></section>"
        )


@cache
def _thumbnail(name: str) -> Part:
    return pictures([APPLICATIONS[name].thumbnail()], height=THUMBNAIL_HEIGHT)
