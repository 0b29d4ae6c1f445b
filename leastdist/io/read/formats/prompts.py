"""Prompts in a pasted session that are empty, or only ask for A or b."""

import re

_PROMPT = r"^[ \t]*+(?:>>>?|octave:\d++>|In \[\d*+\]:) *+"
_EMPTY = re.compile(rf"{_PROMPT}$", re.MULTILINE)
_ASKS = re.compile(rf"{_PROMPT}(?:(?:print|disp)\( *+)?([Ab]) *+\)? *+$(?=\s*+(\1 ?=)?)", re.MULTILINE)


def without_prompts(text: str) -> str:
    """`>>> b` becomes `b =`, which names what is printed beneath it. The line numbers stay."""
    if ">" not in text and "In [" not in text:
        return text
    # A value that was typed has all its digits, so its printout stays unnamed.
    given = {name for name in "Ab" if re.search(rf"\b{name}(?:, ?\w++){{0,9}}+ *+=", text)}

    def heading(asks: re.Match[str]) -> str:
        return "" if asks[2] else asks[0] if asks[1] in given else f"{asks[1]} ="

    return _EMPTY.sub("", _ASKS.sub(heading, text))
