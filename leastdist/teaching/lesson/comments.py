"""Removes an author's comments from a lesson before it is parsed, so that no later step can show them.

Marks inside code are no comment, while code inside a comment is. So the text is read once from the top, with
Markdown's own block rules to say where code is, and the lines within a comment are kept from those rules.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache

from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock

from leastdist.errors import InputError
from leastdist.io.read.assembly import assemble
from leastdist.io.read.reader import read_table
from leastdist.io.stored.problem_file import to_document
from leastdist.teaching.lesson.block import Block, at_line
from leastdist.teaching.lesson.limits import limits_plugin

BlockRule = Callable[[StateBlock, int, int, bool], bool]

SHORT_FORMULA = re.compile(r"(?<!\\)\$[^\s$][^$\n]*+(?<!\s)\$(?!\d)|\\\((?:(?!\\[()]).)++\\\)")
_FORMULA = (
    r"\$\$(?s:(?!\$\$).)*+\$\$|\\\[(?s:(?!\\[\[\]]).)*+\\\]|\\begin\{(?s:(?!\\begin\{|\\end\{).)*+\\end\{"
    f"|{SHORT_FORMULA.pattern}"
)
_LINK_TO_NOWHERE = r"\[//\]: *+# *+(?=\()|^[ \t>]*+\[[^\[\]\n]*+\]:[ \t]*+(?:#|<>)(?:[ \t]++(?=\S)|(?=\())"
_OPENING = rf"<!(?:--|[–—])|%%++|{_LINK_TO_NOWHERE}"
_MARK = re.compile(rf"(?m)(?P<comment>{_OPENING})|(?P<code>`++)|(?P<formula>\$|\\[(\[b])|\\.")
_COMMENT = re.compile(
    r"(?s)<!(?=--).*?-->"
    r"|<![–—].*?(?:--|[–—])>"  # as a word processor corrects it
    r"|(%%++).*?\1"
    r"""|[^\[<%]*+\[[^\]]*+\]:\s*+(?:#|<>)\s*+(?:\((?:[^()]|\([^()]*+\))*+\)|"[^"]*+"|'[^']*+'|(?![("']))[^\n]*+"""
)
# In MATLAB, %% begins a comment that ends with its line, so here a second one must end a line or share it.
_IN_BLOCK = re.compile(r"(?sm)<!--.*?(?:-->|\Z)|(?<!%)%%(?!%)(?:(?:(?!%%)[^\n])*+%%|(?:(?!%%).)*+%% *+$)")
_ONE_LINE_ELEMENT = re.compile(r"[ \t>]*+(?:#|:::|\||```|~~~)")
_UNCLOSED = (
    "This comment is not closed. End <!-- with -->, %% with %%, and a bracket or quote with its partner."
)


def without_comments(text: str) -> tuple[str, list[int]]:
    """Return the text without comments, and for each of its lines the number that it has in the file."""
    finder = _CommentFinder(text)
    if re.search(f"(?m){_OPENING}", text):
        _block_parser().parse(text, {"finder": finder, "numbers": range(1, text.count("\n") + 2)})
    lines, numbers = [""], [1]
    number, position = 1, 0
    for start, end in [*finder.comments, (len(text), len(text))]:
        first, *others = text[position:start].split("\n")
        if position and not lines[-1][-1:].strip():
            first = first.lstrip(" \t")  # two spaces would break the line, and four would make code
        if position and not lines[-1].strip():
            numbers[-1] = number
        elif first.strip() and numbers[-1] < number and not _ONE_LINE_ELEMENT.match(lines[-1]):
            lines.append("")
            numbers.append(number)
        lines[-1] += first
        if position and others and not lines[-1].strip():
            # A blank line in the comment's place would end a paragraph or a table.
            del lines[-1], numbers[-1]
        lines += others
        numbers += range(number + 1, number + 1 + len(others))
        number += text.count("\n", position, end)
        position = end
    return "\n".join(lines), numbers


def problem_without_comments(body: str) -> str:
    """Return what a live picture's block holds, without Markdown's comments and with its lines in place."""

    def blank(comment: re.Match[str]) -> str:
        if comment[0].startswith("<") and not comment[0].endswith("-->"):
            raise InputError("A comment in this block is not closed. End it with -->.")
        return "\n" * comment[0].count("\n")

    return _IN_BLOCK.sub(blank, body)


def without_remarks(block: Block) -> Block:
    """Return a block without its problem's comment lines, which the reader might take for a table's headings.

    They stay if they change the problem, as `# p = 3` does.
    """

    def numbers(body: str) -> object:
        return to_document(replace(assemble(read_table(body)), column_names=(), row_names=()))

    bare = re.sub(r"(?m)^[ \t]*+(?:#|%|//).*", "", block.body)
    with suppress(InputError):  # it is told when the block is opened
        if bare != block.body and numbers(bare) == numbers(block.body):
            return replace(block, body=bare)
    return block


class _CommentFinder:
    """Collects where comments start and end. All before `position` has been read."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.comments: list[tuple[int, int]] = []
        self._formula_end = 0
        self._backticks: dict[str, list[int]] = defaultdict(list)
        for run in re.finditer("`+", text):
            self._backticks[run[0]].append(run.start())

    def read(self, start: int, end: int) -> None:
        """Find the comments that begin in one paragraph or line. They may end anywhere."""
        self.position = max(self.position, self.text.rfind("\n", 0, start) + 1)
        while mark := _MARK.search(self.text, self.position, end):
            self.position = mark.end()
            if mark["comment"]:
                self._read_comment(mark)
            elif mark["code"]:
                runs = self._backticks[mark[0]]
                partner = bisect_left(runs, mark.end())
                if partner < len(runs) and runs[partner] < end:
                    self.position = runs[partner] + len(mark[0])
            elif mark["formula"] and mark.start() >= self._formula_end:
                formula = re.compile(_FORMULA).match(self.text, mark.start())
                self._formula_end = formula.end() if formula else 0

    def _read_comment(self, mark: re.Match[str]) -> None:
        # In a formula, a lone %% is LaTeX's own, and is refused with the formula.
        is_latex = mark[0].startswith("%") and mark.start() < self._formula_end
        if comment := _COMMENT.match(
            self.text, mark.start(), self._formula_end if is_latex else len(self.text)
        ):
            self.comments.append(comment.span())
            self.position = comment.end()
        elif is_latex:
            self.position = self._formula_end
        else:
            with at_line(self.text.count("\n", 0, mark.start()) + 1):
                raise InputError(_UNCLOSED)


@cache
def _block_parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).disable(["lheading", "reference", "inline"])
    parser.use(limits_plugin)
    parser.block.ruler.before("table", "comment", _rest_of_comment)
    parser.block.ruler.before("code", "indented comment", _indented_comment)
    parser.block.ruler.at("fence", _reading(rules_block.fence), {"alt": ["paragraph", "blockquote", "list"]})
    parser.block.ruler.at("heading", _reading(rules_block.heading), {"alt": ["paragraph", "blockquote"]})
    parser.block.ruler.at("paragraph", _reading(rules_block.paragraph))
    return parser


def _reading(rule: BlockRule) -> BlockRule:
    """Return the rule, made to search its text for comments. Of fenced code that is the first line."""

    def read(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
        matches = rule(state, line, end_line, silent)
        if matches and not silent:
            last = line if rule is rules_block.fence else state.line - 1
            state.env["finder"].read(state.bMarks[line], state.eMarks[last])
        return matches

    return read


def _indented_comment(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
    """Take a line that begins with a comment, which Markdown would show as code if it is indented."""
    start = state.bMarks[line] + state.tShift[line]
    if not (state.is_code_block(line) and state.src.startswith(("<!--", "%%"), start)):
        return False
    state.env["finder"].read(start, state.eMarks[line])
    state.line = line + 1
    return True


def _rest_of_comment(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
    """Take a line that begins inside a comment."""
    finder = state.env["finder"]
    if finder.position <= state.bMarks[line]:
        return False
    finder.read(finder.position, state.eMarks[line])
    state.line = line + 1
    return True
