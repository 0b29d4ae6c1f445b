"""The one reader behind upload, paste, `read_problem` and the command line.

The kind of input is told from its content, never from its name.
"""

import gzip
import io
import os
import re
import zipfile
from typing import IO, Any

from leastdist.errors import InputError
from leastdist.io.limits import MAX_BYTES, check_bytes
from leastdist.io.read import non_tabular
from leastdist.io.read.assembly import assemble
from leastdist.io.read.decoding import decode_text, plain_lines, refusing_damage
from leastdist.io.read.formats.delimited import split_text
from leastdist.io.read.formats.prompts import without_prompts
from leastdist.io.read.grid.roles import Role
from leastdist.io.read.table import NO_CHOICE, Table, VariableChoice
from leastdist.io.read.tabular import read_grid
from leastdist.io.read.written_roles import with_written_roles
from leastdist.model.problem import Problem

Source = str | os.PathLike[str] | IO[Any]

ADVICE = ' To change that, pass roles="{}".'


def read_problem(
    path: Source,
    b_path: Source | None = None,
    *,
    b_column: str | int | None = None,
    sheet: str | None = None,
    a_variable: str | None = None,
    b_variable: str | None = None,
    roles: str | None = None,
) -> Problem:
    """Read A and b, and p where it is given, from a table, code, a workbook, .mat, .npy, .npz or JSON.

    path: a file's name, or an open file. b_path: a second file that holds b.
    b_column: b's heading, or its number from 1. Otherwise b is the column headed b, else the last.
    sheet: the name of a workbook's sheet.
    a_variable, b_variable: the names of A and b in a .mat, an .npz or a script.
    roles: overrules the reader about rows and columns, as in "line 5=A, column 1=left out, Week=labels".

    The result's `notes` list each assumption, and its `warnings` those that changed which numbers were read.
    Anything unreadable or ambiguous raises InputError.
    """
    if b_path is not None and b_column is not None:
        raise InputError("Give b as a second file or as a column, not both.")
    table = read_table(_content(path), sheet, choice=VariableChoice(a_variable, b_variable))
    if sheet is not None and not table.sheets:
        raise InputError("A sheet was named, but this file is not a workbook.")
    b_table = None if b_path is None else read_b_table(_content(b_path))
    table, chosen = (table, {}) if roles is None else with_written_roles(table, roles)
    is_own_b = (table.b_rows or table.b_sheet) and str(b_column) in ("b", str(table.width + 1))
    if b_column is not None and not is_own_b:
        chosen[table.find_column(b_column)] = Role.B
    if list(chosen.values()).count(Role.B) + (b_table is not None) > 1:
        raise InputError("b is chosen twice. Give it as one column, or as a second file.")
    return assemble(table, b_table, chosen, advice=ADVICE)


def read_table(
    content: bytes | str,
    sheet: str | None = None,
    is_vector: bool = False,
    choice: VariableChoice = NO_CHOICE,
) -> Table:
    """What a file's bytes, or pasted text, hold. `is_vector` says that this is the file for b."""
    check_bytes(len(content), "The text" if isinstance(content, str) else "The file")
    table = _table(content, sheet, is_vector, choice)
    if choice != NO_CHOICE and not table.variables:
        raise InputError(
            "A variable was chosen, but this input has no variables, as a .mat, an .npz or a script has."
        )
    return table


def _table(content: bytes | str, sheet: str | None, is_vector: bool, choice: VariableChoice) -> Table:
    if isinstance(content, str):
        return _text_table(content, is_vector, choice)
    if content.startswith(b"\x1f\x8b"):
        with refusing_damage("compressed file"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        check_bytes(len(content), "Unpacked, the file")
    if table := _binary_table(content, sheet, choice):
        return table
    text, notes = decode_text(content)
    return _text_table(text, is_vector, choice).noting(*notes)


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
        name = os.fsdecode(source)
        if not name.isprintable():
            raise InputError(
                f"{name[:300]!r} is no file's name. If it is the text to read, pass io.StringIO(text). "
                "If Python took a backslash in a path for an escape, write r before the quotes."
            ) from None
        raise InputError(f"Cannot read {name[:300]}: {getattr(error, 'strerror', error)}.") from None


def _binary_table(data: bytes, sheet: str | None, choice: VariableChoice) -> Table | None:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with refusing_damage("workbook or archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
            return non_tabular.from_archive(archive, choice) or _workbook(archive, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        with refusing_damage("workbook"):
            return _workbook(data, sheet)
    return non_tabular.from_bytes(data, choice)


def _workbook(source: zipfile.ZipFile | bytes, sheet: str | None) -> Table:
    from leastdist.io.read.formats.workbook import read_workbook  # late, since few callers need its libraries

    return read_workbook(source, sheet)


def _text_table(text: str, is_vector: bool, choice: VariableChoice) -> Table:
    text = without_prompts(plain_lines(text))
    if "```" in text:  # copied with its Markdown fence
        text = re.sub(r"(?m)^```\w*+ *+$", "", text)
    if not text.strip():
        raise InputError("There is nothing to read: the input is empty.")
    if table := non_tabular.from_text(text, is_vector, choice):
        return table
    grid, notes = split_text(text, is_vector)
    return read_grid(grid).noting(*notes)
