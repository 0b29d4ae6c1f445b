"""A lesson's scenes as a reader meets them."""

import re
import unicodedata
from functools import cache

from leastdist.teaching.lesson.markdown import plain
from leastdist.teaching.lesson.reading import built_in
from leastdist.views.lesson import open_scene

SCENES = built_in().scenes


@cache
def opened(name, lesson=None):
    """Its one or first live block, and the HTML of its words."""
    lesson = lesson or built_in()
    live, words = open_scene(lesson, lesson.scenes[name])
    return live.blocks[0] if live.blocks else None, "".join(p for p in words["parts"] if isinstance(p, str))


def text_of(html):
    """With no spaces, which MathML does not keep."""
    html = re.sub('<p class="ld-kicker.*?</p>', "", html)
    return re.sub(r"[\s\u2060-\u2064]", "", unicodedata.normalize("NFC", plain(html)))


def answer(name):
    return text_of(re.search("</summary>(.*)</details>", opened(name)[1], re.DOTALL)[1])
