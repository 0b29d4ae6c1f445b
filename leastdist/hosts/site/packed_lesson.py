"""A lesson as a site holds it. Its words are HTML already, so the worker reads no Markdown."""

import json
from collections.abc import Sequence
from dataclasses import asdict, replace

from leastdist.io.read.assembly import assemble
from leastdist.io.read.reader import read_table
from leastdist.io.stored.problem_file import to_document
from leastdist.player.recording import Data
from leastdist.teaching.lesson.block import Block
from leastdist.views.blocks import LiveBlock, read_block
from leastdist.views.parts import Notice
from leastdist.views.result import reader_notices


def packed_block(block: Block) -> Data:
    """Return a block for the worker, with the problem as it was read in place of the author's text.

    That text may hold what is not for the class, such as a script's comments and its other variables.
    """
    if not block.body.strip():
        return {"block": asdict(block), "guesses": []}
    if block.kind == "application":
        problem = assemble(read_table("\n" * block.line + block.body))
    else:
        problem, _ = read_block(block)
    return {
        "block": asdict(replace(block, body=json.dumps(to_document(problem)))),
        "guesses": [asdict(notice) for notice in reader_notices(problem)],
    }


class PackedLesson:
    """A lesson's `Script`, from its `outline` and each scene's `words` and `blocks`."""

    def __init__(self, packed: Data) -> None:
        self.packed = packed
        self.outline = packed["outline"]

    def blocks(self, scene: str) -> list[tuple[Block, Sequence[Notice]]]:
        return [
            (Block(**one["block"]), [Notice(**notice) for notice in one["guesses"]])
            for one in self.packed["blocks"][scene]
        ]

    def words(self, scene: str, blocks: Sequence[LiveBlock]) -> Data:
        return self.packed["words"][scene]
