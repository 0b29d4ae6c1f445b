"""The live pictures of one scene, as a visitor has left them."""

from collections.abc import Sequence

from leastdist.errors import InputError
from leastdist.methods.driver import Progress
from leastdist.player.recording import Data
from leastdist.teaching.lesson.block import Block, at_line
from leastdist.views.blocks import LiveBlock, live_block
from leastdist.views.controls import Notice
from leastdist.views.pictures import Message


class LiveScene:
    """Making one checks its blocks. A fault that only a drag brings about becomes a notice."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.lines = [block.line for block in blocks]
        self.blocks: list[LiveBlock] = [live_block(block) for block in blocks]
        self._shown: dict[int, Data] = {}
        self._answered: dict[int, str] = {}
        self._changed: set[int] = set()

    def receive(self, index: int, message: Message) -> None:
        self.blocks[index].receive(message)
        self._answered[index] = message["id"]
        self._changed.add(index)

    def data(self, progress: Progress | None = None) -> list[Data]:
        """In the shape of `BlockData` in `web/messages.d.ts`."""
        for index in range(len(self.blocks)):
            if index in self._changed or index not in self._shown:
                self._shown[index] = self._block_data(index, progress)
                self._changed.discard(index)
        return [self._shown[index] for index in range(len(self.blocks))]

    def _block_data(self, index: int, progress: Progress | None) -> Data:
        block, answered = self.blocks[index], self._answered.get(index)
        try:
            with at_line(self.lines[index]):
                widget, data = block.shown(progress)
            notices = block.notices()
        except InputError as error:
            if index not in self._shown:
                raise
            widget, data = self._shown[index]["widget"], self._shown[index]["data"]
            notices = [Notice("error", f"{error} The picture is as it was.")]
        return {
            "widget": widget,
            "data": data | {"answered": answered},
            "controls": [control.data() for control in block.controls()],
            "notices": [notice.data() for notice in notices],
            "until": block.until,
        }
