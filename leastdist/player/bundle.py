"""The browser's side, put together without a build step: the scripts share one scope, in the order given."""

import json
from functools import cache
from pathlib import Path
from typing import Any

_PICTURE = ("basics.js", "shapes.js", "labels.js", "axes.js", "handles.js", "picture.js", "saving.js")

# For each part, named as its JavaScript class is, the scripts that it needs.
SCRIPTS = {
    "Player": (*_PICTURE, "reel.js", "narration.js", "transport.js", "player.js"),
    "Pictures": (*_PICTURE, "pictures.js"),
    "Grid": ("basics.js", "grid.js"),
    "Share": ("basics.js", "share.js"),
    "ChartFooter": ("basics.js", "chart-footer.js"),
}


@cache
def asset(*names: str) -> str:
    return "\n".join((Path(__file__).parent / "assets" / name).read_text("utf-8") for name in names)


def to_json(data: Any) -> str:
    """JSON that is also safe inside a <script> element."""
    return json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
