"""A published lesson's pictures in the worker. Its words were written when it was published."""

from collections.abc import Iterator, Mapping
from typing import Any

from leastdist.methods.driver import Progress
from leastdist.player.recording import Data
from leastdist.teaching.lesson.block import Block
from leastdist.views.pictures import Message
from leastdist.views.scene import LiveScene


class WorkerScenes:
    def __init__(self, blocks: Mapping[str, list[dict[str, Any]]]) -> None:
        self.blocks = blocks
        self.visit, self.scene = "", LiveScene([])

    def answer(self, messages: list[Message], progress: Progress) -> Iterator[Data]:
        for message in messages:
            if message["visit"] != self.visit:
                self.scene = LiveScene([Block(**block) for block in self.blocks[message["scene"]]])
                self.visit = message["visit"]
            if "block" in message:
                self.scene.receive(message["block"], message["message"])
        yield {"done": True, "visit": self.visit, "blocks": self.scene.data(progress)}
