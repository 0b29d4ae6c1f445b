"""A lecturer's LaTeX formula as HTML: `formula_source.py` checks it, and latex2mathml gives its tree."""

from functools import lru_cache
from html import unescape

from latex2mathml.converter import convert_to_element

from leastdist.errors import InputError
from leastdist.io.mathml import to_markup
from leastdist.teaching.lesson.formula_source import checked
from leastdist.teaching.lesson.formula_symbols import CHARACTERS, ROLES


def to_mathml(latex: str, display: bool = False, preamble: str = "") -> str:
    """Return the formula as HTML on one line, or raise InputError if it cannot be set rightly."""
    return _converted(checked(latex, preamble)[0], latex, display)


@lru_cache(maxsize=2048)
def _converted(source: str, latex: str, display: bool) -> str:
    try:
        tree = convert_to_element(source)
    except Exception as error:  # the library's errors have no common base
        raise InputError(f"The formula “{latex[:40]}” cannot be set.") from error
    for node in tree.iter():
        text = unescape(node.text or "")
        if node.tag == "mtext" and text != "\xa0":
            node.text = bytes.fromhex(text).decode()  # as `checked` has hidden it from the library
        else:
            node.text = CHARACTERS.get(
                text, text
            )  # the library leaves the bracket after \big as it was typed
            node.set("role", ROLES.get(node.text, "ord"))
    return to_markup(tree[0], display)
