"""A published lesson's pictures in the worker. Its words were written when it was published."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

from leastdist.io.read.assembly import assemble
from leastdist.io.read.reader import read_table
from leastdist.io.stored.problem_file import to_document
from leastdist.methods.driver import Progress
from leastdist.player.recording import Data
from leastdist.teaching.lesson.block import Block
from leastdist.views.blocks import read_block
from leastdist.views.pictures import Message
from leastdist.views.result import reader_notices
from leastdist.views.scene import LiveScene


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
        "guesses": [notice.data() for notice in reader_notices(problem)],
    }


class WorkerScenes:
    def __init__(self, blocks: Mapping[str, list[dict[str, Any]]]) -> None:
        self.blocks = blocks
        self.visit = ""
        self.packed: list[Data] = []
        self.scene = LiveScene([])

    def answer(self, messages: list[Message], progress: Progress) -> Iterator[Data]:
        for message in messages:
            if message["visit"] != self.visit:
                self.packed = self.blocks[message["scene"]]
                self.scene = LiveScene([Block(**packed["block"]) for packed in self.packed])
                self.visit = message["visit"]
            if "block" in message:
                self.scene.receive(message["block"], message["message"])
        blocks = [
            data | {"notices": [*packed["guesses"], *data["notices"]]}
            for data, packed in zip(self.scene.data(progress), self.packed, strict=True)
        ]
        yield {"done": True, "visit": self.visit, "blocks": blocks}
