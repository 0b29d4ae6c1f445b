"""The one reader behind upload, paste, `read_problem` and the command line.

The kind of input is told from its content, never from its name.
"""

import contextlib
import gzip
import io
import os
import re
import zipfile
from collections.abc import Iterator
from typing import IO, Any

from leastdist.errors import InputError
from leastdist.io.limits import MAX_BYTES, check_bytes
from leastdist.io.numbers import quoted
from leastdist.io.read.decoding import NOT_TEXT, decode_text, plain_lines
from leastdist.io.read.formats.code import code_variables, looks_like_code
from leastdist.io.read.formats.delimited import split_text
from leastdist.io.read.formats.json_input import looks_like_json, read_json
from leastdist.io.read.formats.latex_input import looks_like_latex, read_latex
from leastdist.io.read.grid.blocks import read_grid
from leastdist.io.read.table import Table, assemble
from leastdist.io.read.variables import variables_table
from leastdist.model.problem import Problem

Source = str | os.PathLike[str] | IO[Any]

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "This is an old .xls file, or one with a password. Save it as plain .xlsx or CSV.",
    b"%PDF-": "This is a PDF file. Copy the numbers out of it, and paste them.",
    b"{\\rtf": "This is rich text (RTF). Save it as plain text.",
    b"%%MatrixMarket": "This is a Matrix Market file. Save its matrix as .mat or .npy instead.",
}
_MAT_VERSION_4 = re.compile(rb"[\x00-\x34]\0\0\0.{8}[\0\1]\0\0\0[\x02-\x40]\0\0\0[A-Za-z]", re.DOTALL)


def read_problem(
    path: Source, b_path: Source | None = None, *, b_column: str | int | None = None, sheet: str | None = None
) -> Problem:
    """Read A and b, and p where it is given, from a table, code, .xlsx, .mat, .npy, .npz or JSON.

    path: a file's name, or an open file. b_path: a second file that holds b.
    b_column: b's heading, or its number from 1. Otherwise b is the column headed b, else the last.
    sheet: the name of a workbook's sheet.

    The result's `notes` list each assumption. Anything unreadable or ambiguous raises InputError.
    """
    if b_path is not None and b_column is not None:
        raise InputError("Give b as a second file or as a column, not both.")
    table = read_table(_content(path), sheet)
    if sheet is not None and not table.sheets:
        raise InputError("A sheet was named, but this file is not a workbook.")
    b_table = None if b_path is None else read_b_table(_content(b_path))
    return assemble(table, b_table, None if b_column is None else table.find_column(b_column))


def read_table(content: bytes | str, sheet: str | None = None, is_vector: bool = False) -> Table:
    """What a file's bytes, or pasted text, hold. `is_vector` says that this is the file for b."""
    check_bytes(len(content), "The text" if isinstance(content, str) else "The file")
    if isinstance(content, str):
        return _text_table(content, is_vector)
    if content.startswith(b"\x1f\x8b"):
        with _refusing_damage("compressed file"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        check_bytes(len(content), "Unpacked, the file")
    for magic, message in _UNREADABLE.items():
        if content.startswith(magic):
            raise InputError(message)
    if table := _binary_table(content, sheet):
        return table
    text, notes = decode_text(content)
    return _text_table(text, is_vector).noting(*notes)


def read_b_table(content: bytes | str) -> Table:
    try:
        return read_table(content, is_vector=True)
    except InputError as error:
        raise InputError(f"In the file for b: {error}") from None


def _content(source: Source) -> bytes | str:
    if hasattr(source, "read"):
        try:
            return source.read(MAX_BYTES + 1)
        except UnicodeError:
            raise InputError(
                'The file is not in the encoding that it was opened with. Open it with "rb".'
            ) from None
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Give a file's name or an open file, not {type(source).__name__}.")
    try:
        with open(os.path.expanduser(source), "rb") as file:
            check_bytes(os.fstat(file.fileno()).st_size)
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        name = os.fspath(source)
        if "\n" in name:
            raise InputError("This is text, not a file's name. Pass io.StringIO(text).") from None
        raise InputError(f"Cannot read {name[:300]}: {getattr(error, 'strerror', error)}.") from None


def _binary_table(data: bytes, sheet: str | None) -> Table | None:
    # These readers import late, so that `import leastdist` does not load openpyxl or scipy.io.
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with _refusing_damage("workbook or archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _archive_table(data, archive, sheet)
    if data.startswith(b"\x93NUMPY"):
        from leastdist.io.read.formats.array_files import npy_variables

        with _refusing_damage(".npy file"):
            return variables_table(npy_variables(data))
    if re.match(rb"MATLAB \d\.\d MAT-file", data) or _MAT_VERSION_4.match(data):
        from leastdist.io.read.formats.array_files import mat_variables

        with _refusing_damage(".mat file"):
            return variables_table(mat_variables(data))
    return None


def _archive_table(data: bytes, archive: zipfile.ZipFile, sheet: str | None) -> Table:
    members = archive.infolist()
    check_bytes(sum(member.file_size for member in members), "Unpacked, the file")
    # With the other methods, zipfile unpacks past the size that a member declares.
    plain = all(member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members)
    if plain and "xl/workbook.xml" in archive.namelist():
        from leastdist.io.read.formats.workbook import read_workbook

        return read_workbook(data, archive, sheet)
    if plain and members and all(member.filename.endswith(".npy") for member in members):
        from leastdist.io.read.formats.array_files import npz_variables

        return variables_table(npz_variables(archive))
    raise InputError(f"This is an archive or a document of another kind, such as .ods or .docx. {NOT_TEXT}")


@contextlib.contextmanager
def _refusing_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # on damaged bytes the libraries raise every kind
        raise InputError(
            f"The {kind} is damaged or cut short: {quoted(str(error))}. Save it again."
        ) from error


def _text_table(text: str, is_vector: bool) -> Table:
    text = plain_lines(text)
    if "```" in text:  # copied with its Markdown fence
        text = re.sub(r"(?m)^```\w*+ *+$", "", text)
    if not text.strip():
        raise InputError("There is nothing to read: the input is empty.")
    if looks_like_json(text):
        return read_json(text)
    if looks_like_latex(text):
        return read_latex(text)
    if looks_like_code(text):
        return variables_table(code_variables(text, is_vector))
    grid, notes = split_text(_named_blocks(text), is_vector)
    return read_grid(grid).noting(*notes)


def _named_blocks(text: str) -> str:
    """Octave's own text files name their matrices in comments. Give them the names that MATLAB prints."""
    if "# name: " not in text:
        return text
    if odd := re.search(r"(?m)^# name: ([Ab])\n# type: (?!(?:matrix|scalar)$)(.*)", text):
        raise InputError(f"{odd[1]} has Octave's type {quoted(odd[2])}. Save it with save('-v7', file).")
    return re.sub(r"(?m)^# name: (\w+)$", r"\1 =", text)
