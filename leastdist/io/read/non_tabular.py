"""Recognises the sources that are no grid of cells: array files, code, LaTeX and JSON."""

import re
import zipfile

from leastdist.errors import InputError
from leastdist.io.limits import check_bytes
from leastdist.io.read.decoding import refusing_damage
from leastdist.io.read.formats.code import code_variables, looks_like_code
from leastdist.io.read.formats.json_input import looks_like_json, read_json
from leastdist.io.read.formats.latex_input import looks_like_latex, read_latex
from leastdist.io.read.table import Table, VariableChoice
from leastdist.io.read.variables import variables_table

_UNREADABLE = {
    b"%PDF-": "This is a PDF file. Copy the numbers out of it, and paste them.",
    b"{\\rtf": "This is rich text (RTF). Save it as plain text.",
    b"%%MatrixMarket": "This is a Matrix Market file. Save its matrix as .mat or .npy instead.",
}
_MAT_VERSION_4 = re.compile(rb"[\x00-\x34]\0\0\0.{8}[\0\1]\0\0\0[\x02-\x40]\0\0\0[A-Za-z]", re.DOTALL)


def from_bytes(data: bytes, choice: VariableChoice) -> Table | None:
    for magic, message in _UNREADABLE.items():
        if data.startswith(magic):
            raise InputError(message)
    # These readers import late, so that `import leastdist` does not load scipy.io.
    if data.startswith(b"\x93NUMPY"):
        from leastdist.io.read.formats.array_files import npy_variables

        with refusing_damage(".npy file"):
            return variables_table(npy_variables(data))
    if re.match(rb"MATLAB \d\.\d MAT-file", data) or _MAT_VERSION_4.match(data):
        from leastdist.io.read.formats.array_files import mat_variables

        with refusing_damage(".mat file"):
            return variables_table(mat_variables(data))
    return None


def from_archive(archive: zipfile.ZipFile, choice: VariableChoice) -> Table | None:
    members = archive.infolist()
    if not members or not all(member.filename.endswith(".npy") for member in members):
        return None
    from leastdist.io.read.formats.array_files import npz_variables

    # With the other methods, zipfile unpacks past the size that a member declares.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        return None
    check_bytes(sum(member.file_size for member in members), "Unpacked, the file")
    return variables_table(npz_variables(archive))


def from_text(text: str, is_vector: bool, choice: VariableChoice) -> Table | None:
    if looks_like_json(text):
        return read_json(text)
    if looks_like_latex(text):
        return read_latex(text)
    if looks_like_code(text):
        return variables_table(code_variables(text, is_vector))
    return None
