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
from leastdist.teaching.lesson.formula_source import only_defines
from leastdist.teaching.lesson.formula_tokens import DEFINERS
from leastdist.teaching.lesson.formulas import to_mathml
from leastdist.teaching.lesson.values import NAMED, as_latex

Fill = Callable[[re.Match[str]], str]

_ATTRIBUTES = re.compile(r"\s\{(#[^{}]*+|\w++\s*+=[^{}]*+)\}$")
_BRACKETED = re.compile(r"\\\(((?:(?!\\[()]).)++)\\\)|\\\[((?:(?!\\[\[\]]).)++)\\\]", re.DOTALL)
_PRICE = re.compile(r"\$\d[^$]*+(?<=\s)\$[^\s.,;:)]")
_DISPLAYED = ("math_inline_double", "math_block", "math_block_label", "amsmath")
FORMULAS = ("math_inline", *_DISPLAYED)
_SHORT_FORMULA = re.compile(r"(?<!\\)\$[^\s$][^$\n]*+(?<!\s)\$(?!\d)|\\\((?:(?!\\[()]).)++\\\)")
_HIDDEN_BAR = "\x01"  # which no lesson may hold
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
    parser.core.ruler.before("block", "hide bars", _hide_bars)
    for after_blocks in (_take_attributes, _take_bare_macros, _restore_bars):
        parser.core.ruler.after("block", after_blocks.__name__, after_blocks)
    for last in (_hand_on_macros, _note_values, _number_lines):
        parser.core.ruler.push(last.__name__, last)
    rules = {"value": _value, "image": _image, "link_open": _link, "fence": _code, "code_block": _code}
    for name, rule in {**rules, **dict.fromkeys(FORMULAS, _formula), "as_opened": _as_opened}.items():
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


def _hide_bars(state: StateCore) -> None:
    """Or a table would divide its cells at the bars of $|r|$, and make those of $\\|r\\|$ single."""
    state.src = _SHORT_FORMULA.sub(lambda formula: formula[0].replace("|", _HIDDEN_BAR), state.src)


def _restore_bars(state: StateCore) -> None:
    for token in state.tokens:
        token.content, token.info = (text.replace(_HIDDEN_BAR, "|") for text in (token.content, token.info))


def _take_bare_macros(state: StateCore) -> None:
    """A paragraph of definitions needs no dollars, as in a preamble."""
    for before, token, after in zip(state.tokens, state.tokens[1:], state.tokens[2:], strict=False):
        if before.type == "paragraph_open" and token.content.startswith(DEFINERS):
            token.type, before.hidden, after.hidden = "math_block", True, True


def _hand_on_macros(state: StateCore) -> None:
    """Those of a formula that only defines hold for the rest of the lesson."""
    macros = ""
    for token in every_token(state.tokens):
        if token.type in FORMULAS:
            token.meta["macros"] = macros
            if token.content.lstrip().startswith(DEFINERS) and only_defines(f"{macros} {token.content}"):
                macros, token.hidden = f"{macros} {token.content}", True


def _note_values(state: StateCore) -> None:
    """Values do not follow a drag. A note says so, after the paragraph or within the answer."""
    tokens, has_values = [], False
    for token in state.tokens:
        has_values |= token.type in ("inline", *FORMULAS) and bool(NAMED.search(token.content))
        tokens.append(token)
        is_answer = token.type == "container_answer_close"
        if has_values and (is_answer or (token.level == 0 and token.nesting <= 0)):
            tokens.insert(len(tokens) - is_answer, Token("as_opened", "", 0))
            has_values = False
    state.tokens[:] = tokens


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
    token, is_displayed = tokens[index], tokens[index].type in _DISPLAYED
    with at_line(token.meta["line"]):
        latex = NAMED.sub(lambda use: as_latex(env["fill"](use)), token.content)
        return "" if token.hidden else to_mathml(f"{token.meta['macros']} {latex}".lstrip(), is_displayed)


def _as_opened(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    return _MOVED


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
    return "</details>"
