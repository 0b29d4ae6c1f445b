"""A lesson's Markdown as tokens, and those as HTML. HTML in the text stays text, and nothing is loaded."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from html import escape, unescape
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.container import container_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from leastdist.teaching.lesson.block import at_line
from leastdist.teaching.lesson.formulas import to_mathml
from leastdist.teaching.lesson.values import NAMED, as_latex

Fill = Callable[[re.Match[str]], str]

_ATTRIBUTES = re.compile(r"\s\{(#[^{}]*+|\w++\s*+=[^{}]*+)\}$")
_BRACKETED = re.compile(r"\\\(((?:(?!\\[()]).)++)\\\)|\\\[((?:(?!\\[\[\]]).)++)\\\]", re.DOTALL)
_PRICE = re.compile(r"\$\d[^$]*+(?<=\s)\$[^\s.,;:)]")
_DISPLAYED = ("math_inline_double", "math_block", "math_block_label", "amsmath")
_MOVED = '<p class="ld-kicker ld-as-opened">The numbers are those of the picture as it opened.</p>'


def tokens_of(text: str) -> list[Token]:
    """Each token's `meta` has its "line", and a heading's may have its "attributes"."""
    return _parser().parse(text)


def to_html(tokens: Sequence[Token], fill: Fill) -> str:
    """`fill` gives the text of a value that is named. A fault has its line."""
    parser = _parser()
    return str(parser.renderer.render(tokens, parser.options, {"fill": fill}))


def plain(html: str) -> str:
    return " ".join(unescape(re.sub("<[^>]*+>", "", html)).split())


def every_token(tokens: Sequence[Token]) -> Iterator[Token]:
    for token in tokens:
        yield token
        yield from every_token(token.children or ())


@cache
def _parser() -> MarkdownIt:
    # Without `lheading`, a line of dashes beneath a paragraph is a rule and does not start a scene.
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("lheading")
    parser.use(front_matter_plugin).use(amsmath_plugin)
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    parser.use(container_plugin, "question", render=_question).use(container_plugin, "answer", render=_answer)
    parser.inline.ruler.before("escape", "backslash", _take_backslash)
    parser.inline.ruler.before("math_inline", "price", _take_price)
    parser.core.ruler.after("block", "attributes", _take_attributes)
    parser.core.ruler.push("lines", _number_lines)
    rules = {"value": _value, "image": _image, "link_open": _link, "fence": _code, "code_block": _code}
    for name, rule in {**rules, **dict.fromkeys(("math_inline", *_DISPLAYED), _formula)}.items():
        parser.add_render_rule(name, rule)
    return parser


def _take_backslash(state: StateInline, silent: bool) -> bool:
    """A named value, or a formula in LaTeX's own brackets."""
    if state.src[state.pos] != "\\":
        return False
    if found := NAMED.match(state.src, state.pos, state.posMax):
        kind, content = "value", found[0]
    elif found := _BRACKETED.match(state.src, state.pos, state.posMax):
        kind, content = "math_inline" if found[1] else "math_inline_double", found[1] or found[2]
    else:
        return False
    if not silent:
        state.push(kind, "", 0).content = content
    state.pos = found.end()
    return True


def _take_price(state: StateInline, silent: bool) -> bool:
    """In “$5 for $x$”, the first sign opens no formula."""
    if not _PRICE.match(state.src, state.pos, state.posMax):
        return False
    state.pending += "" if silent else "$"
    state.pos += 1
    return True


def _take_attributes(state: StateCore) -> None:
    for token, inline in zip(state.tokens, state.tokens[1:], strict=False):
        if token.type == "heading_open" and (found := _ATTRIBUTES.search(inline.content)):
            token.meta["attributes"], inline.content = found[1], inline.content[: found.start()].rstrip()


def _number_lines(state: StateCore) -> None:
    line = 1
    for token in state.tokens:
        line = within = token.meta["line"] = token.map[0] + 1 if token.map else line
        for child in every_token(token.children or ()):
            child.meta["line"] = within
            within += child.type.endswith("break") + child.content.count("\n")


def _value(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    with at_line(tokens[index].meta["line"]):
        return escape(NAMED.sub(env["fill"], tokens[index].content))


def _formula(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token = tokens[index]
    with at_line(token.meta["line"]):
        latex = NAMED.sub(lambda use: as_latex(env["fill"](use)), token.content)
        return to_mathml(latex, token.type in _DISPLAYED)


def _image(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    return f"[{escape(tokens[index].content or 'An image')}]"


def _link(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    """A link to a scene stays on the page. Any other leaves the lesson open."""
    href = str(tokens[index].attrs["href"])
    away = "" if href.startswith("#") else ' target="_blank" rel="noopener noreferrer"'
    return f'<a href="{escape(href)}"{away}>'


def _code(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    return f'<pre tabindex="0"><code>{escape(tokens[index].content)}</code></pre>'


def _label(token: Token, usual: str) -> str:
    return escape("".join(token.info.split(None, 1)[1:]).strip() or usual)


def _question(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    if tokens[index].nesting < 0:
        return "</div>"
    return f'<div class="ld-ask"><b class="ld-ask-label">{_label(tokens[index], "Question.")}</b> '


def _answer(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    if tokens[index].nesting > 0:
        return f'<details class="ld-answer"><summary>{_label(tokens[index], "Answer")}</summary>'
    start = max(i for i in range(index) if tokens[i].type == "container_answer_open")
    has_values = any(NAMED.search(token.content) for token in tokens[start:index])
    return f"{_MOVED * has_values}</details>"
