"""A Markdown lesson made ready for the screen: its outline, and each scene's words as HTML."""

import re
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, partial

from leastdist.errors import InputError
from leastdist.io.notation import to_html as notation_html
from leastdist.player.recording import Data
from leastdist.teaching.lesson.block import Block, noted, refuse
from leastdist.teaching.lesson.comments import without_remarks
from leastdist.teaching.lesson.document import Lesson, Scene
from leastdist.teaching.lesson.glossary import SYMBOLS, WORDS, Term
from leastdist.teaching.lesson.limits import Allowance
from leastdist.teaching.lesson.markdown import to_html
from leastdist.teaching.lesson.reading import read_lesson
from leastdist.teaching.lesson.values import Values, written
from leastdist.views.blocks import LiveBlock
from leastdist.views.lesson import SceneView
from leastdist.views.parts import Notice
from leastdist.views.visit import Visit

CHECKING_SECONDS = 8.0


class WrittenLesson:
    """A lesson's `Script`, from the Markdown file as it was read."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.outline = _outline(lesson)

    def blocks(self, scene: str) -> list[tuple[Block, Sequence[Notice]]]:
        return [(without_remarks(block), ()) for block in self.lesson.scenes[scene].blocks]

    def words(self, scene: str, blocks: Sequence[LiveBlock]) -> Data:
        """Return a scene's words. A text names the values of the picture above it, or else of the first."""
        parts: list[str | int] = []
        allowance = Allowance(self.lesson.characters)
        for part in self.lesson.scenes[scene].parts:
            above = sum(isinstance(earlier, int) for earlier in parts)
            if isinstance(part, Block):
                parts.append(above)
            else:
                values = blocks[max(above - 1, 0)].values() if blocks else None
                parts.append(to_html(part.tokens, partial(_fill, values), allowance))
        return _words(self.lesson, self.lesson.scenes[scene], parts)


class _OutOfTime(BaseException):
    """Ends the checking of a lesson. A comparison would take an Exception for the failure of one method."""


def checked_lesson(content: bytes, seconds: float = CHECKING_SECONDS) -> Lesson:
    """Read a lesson and run its scenes while there is time. A later scene's fault shows when it is opened."""
    ends = time.monotonic() + seconds

    def check_time(record: object = None) -> None:
        if time.monotonic() >= ends:
            raise _OutOfTime

    lesson = read_lesson(content)
    script = WrittenLesson(lesson)
    faults: list[str] = []
    with suppress(_OutOfTime):
        for scene in lesson.scenes.values():
            check_time()
            with noted(faults, 1):
                SceneView(Visit(progress=check_time), script, scene.name)
    refuse(faults)
    return lesson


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


def _outline(lesson: Lesson) -> Data:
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
