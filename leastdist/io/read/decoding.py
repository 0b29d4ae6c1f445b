"""Bytes to text, whatever system saved them."""

import codecs
import contextlib
import re
from collections.abc import Iterator

from leastdist.errors import InputError
from leastdist.io.limits import check_lines
from leastdist.io.numbers import quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
NOT_TEXT = "The readable kinds are text, .xlsx, .xls, .ods, .mat, .npy, .npz and JSON."


def decode_text(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note when its encoding had to be guessed."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _bare_utf_16(data)
    try:
        return data.decode(marked or "UTF-8"), ()
    except UnicodeDecodeError as error:
        if marked:
            raise InputError(f"The file is damaged: byte {error.start + 1} is not valid {marked}.") from None
    return data.decode("cp1252", "replace"), ("The file is not UTF-8, so it was read as Windows-1252.",)


def plain_lines(text: str) -> str:
    """The same text with \\n for every line end, and without invisible marks."""
    text = text.encode(errors="replace").decode().rstrip("\x1a\0")
    for line_end in ("\r\r\n", "\r\n", "\r", "\x0b", "\x0c", "\x85", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    for invisible in "\ufeff\u200b\u200e\u200f\u2060":
        text = text.replace(invisible, "")
    text = re.sub(r"\x1b\[[\d;]*+m", "", text)  # a terminal's colours
    if control := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Line {line} holds binary data: the file is damaged, or is not text. {NOT_TEXT}")
    check_lines(text.count("\n"), "The text")
    return text


def _bare_utf_16(data: bytes) -> str | None:
    """Digits in UTF-16 have a zero in every other byte."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if 4 * max(even, odd) <= len(data[:2000]) or 8 * min(even, odd) > max(even, odd):
        return None
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


@contextlib.contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # on damaged bytes the libraries raise every kind
        raise InputError(
            f"The {kind} is damaged or cut short: {quoted(str(error))}. Save it again."
        ) from error
