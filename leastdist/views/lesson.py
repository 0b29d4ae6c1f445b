"""A lesson on screen: its outline, the open scene's words, and the messages of its widget."""

import re
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from html import escape

from leastdist.errors import InputError
from leastdist.io.notation import to_html as notation_html
from leastdist.methods.driver import Progress
from leastdist.player.recording import Data
from leastdist.teaching.lesson.block import Block, noted, refuse
from leastdist.teaching.lesson.comments import without_remarks
from leastdist.teaching.lesson.document import Lesson, Scene
from leastdist.teaching.lesson.glossary import SYMBOLS, WORDS, Term
from leastdist.teaching.lesson.limits import Allowance
from leastdist.teaching.lesson.markdown import to_html
from leastdist.teaching.lesson.reading import read_lesson
from leastdist.teaching.lesson.values import Values, written
from leastdist.views.pictures import Message
from leastdist.views.scene import LiveScene

CHECKING_SECONDS = 8.0
NO_SUCH_SCENE = "The lesson has no scene with the name in this link. Choose one from the list."


@dataclass
class LessonView:
    """The widget names each `visit` to a scene, so that one can be opened afresh."""

    lesson: Lesson
    name: str
    visit: str = ""
    _open: tuple[LiveScene | None, Data] | None = None

    def go_to(self, name: str, visit: str = "") -> None:
        if name in self.lesson.scenes and (name, visit) != (self.name, self.visit):
            self.name, self.visit, self._open = name, visit, None

    def receive(self, message: Message) -> None:
        self.go_to(message["scene"], message["visit"])
        if "block" in message and (live := self._opened(None)[0]):
            live.receive(message["block"], message["message"])

    def data(self, progress: Progress | None = None) -> Data:
        """In the shape of `LessonData` in `web/messages.d.ts`."""
        live, words = self._opened(progress)
        blocks = live.data(progress) if live else []
        return {"outline": outline(self.lesson), "scene": words, "visit": self.visit, "blocks": blocks}

    def _opened(self, progress: Progress | None) -> tuple[LiveScene | None, Data]:
        if self._open is None:
            scene = self.lesson.scenes[self.name]
            try:
                self._open = open_scene(self.lesson, scene, progress)
            except InputError as error:  # of a scene that `checked_lesson` had no time for
                fault = f'<p class="ld-notice ld-error" role="alert">{escape(str(error))}</p>'
                self._open = None, _words(self.lesson, scene, [fault])
        return self._open


class _OutOfTime(BaseException):
    """Ends the checking of a lesson. A comparison would take an Exception for the failure of one method."""


def checked_lesson(content: bytes, seconds: float = CHECKING_SECONDS) -> Lesson:
    """Read a lesson and run its scenes while there is time. A later scene's fault shows when it is opened."""
    ends = time.monotonic() + seconds

    def check_time(record: object = None) -> None:
        if time.monotonic() >= ends:
            raise _OutOfTime

    lesson = read_lesson(content)
    faults: list[str] = []
    with suppress(_OutOfTime):
        for scene in lesson.scenes.values():
            check_time()
            with noted(faults, 1):
                open_scene(lesson, scene, check_time)
    refuse(faults)
    return lesson


def open_scene(lesson: Lesson, scene: Scene, progress: Progress | None = None) -> tuple[LiveScene, Data]:
    """Its pictures, and its words. A text names the values of the picture above it, or else of the first."""
    live = LiveScene([without_remarks(block) for block in scene.blocks])
    live.data(progress)
    parts: list[str | int] = []
    allowance = Allowance(lesson.characters)
    for part in scene.parts:
        above = sum(isinstance(earlier, int) for earlier in parts)
        if isinstance(part, Block):
            parts.append(above)
        else:
            values = live.blocks[max(above - 1, 0)].values() if live.blocks else None
            parts.append(to_html(part.tokens, partial(_fill, values), allowance))
    return live, _words(lesson, scene, parts)


def _fill(values: Values | None, use: re.Match[str]) -> str:
    if values is None:
        raise InputError(f"{use[0]} names a value, but this scene has no live picture.")
    return written(use, values)


def _words(lesson: Lesson, scene: Scene, parts: list[str | int]) -> Data:
    """In the shape of `SceneWords`. A part is HTML, or the number of a block."""
    earlier = list(lesson.scenes.values())[: list(lesson.scenes).index(scene.name)]
    timing = ""
    if scene.minutes is not None:
        timing = f"{scene.minutes} minute{'s' * (scene.minutes != 1)}"
        if all(one.minutes is not None for one in earlier):
            timing += f", from minute {sum(one.minutes or 0 for one in earlier)}"
    if terms := [SYMBOLS[key] for key in scene.symbols]:
        items = "".join(f"<li><b>{notation_html(t.written)}</b> {notation_html(t.short)}</li>" for t in terms)
        parts = [*parts, f'<ul class="ld-symbols" aria-label="Symbols">{items}</ul>']
    kicker = " · ".join(filter(None, [lesson.byline * (not earlier), scene.topic, timing]))
    return {"name": scene.name, "heading": scene.heading, "kicker": kicker, "parts": parts}


def outline(lesson: Lesson) -> Data:
    """In the shape of `LessonOutline`."""
    scenes = lesson.scenes.values()
    return {
        "heading": lesson.heading,
        "scenes": [
            {"name": s.name, "title": s.title, "topic": s.topic, "minutes": s.minutes} for s in scenes
        ],
        "glossary": _glossary() if any(scene.symbols for scene in scenes) else "",
    }


@cache
def _glossary() -> str:
    def listed(terms: Iterable[Term]) -> str:
        entries = (
            f"<div><dt>{notation_html(t.written)}</dt><dd>{notation_html(f'{t.short}. {t.more}')}</dd></div>"
            for t in terms
        )
        return f'<dl class="ld-glossary">{"".join(entries)}</dl>'

    return f"{listed(SYMBOLS.values())}<hr>{listed(WORDS)}"
