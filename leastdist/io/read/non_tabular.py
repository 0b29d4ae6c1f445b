"""Recognises the sources that are no grid of cells: array files, equations, code and the like."""

import zipfile

from leastdist.errors import InputError
from leastdist.io.read.constraint_lines import unread_lines
from leastdist.io.read.decoding import refusing_damage
from leastdist.io.read.formats.code import code_variables, has_solver, looks_like_code, looks_like_script
from leastdist.io.read.formats.equations import looks_like_equations, read_equations
from leastdist.io.read.formats.json_input import looks_like_json, read_json
from leastdist.io.read.formats.latex_input import looks_like_latex, read_latex
from leastdist.io.read.formats.numpy_files import npy_variables, npz_variables
from leastdist.io.read.formats.pasted_link import links_in, read_link
from leastdist.io.read.formats.printed import looks_printed, printed_variables
from leastdist.io.read.picking import variables_table
from leastdist.io.read.table import NO_CHOICE, Table, VariableChoice
from leastdist.io.read.unread_forms import refuse_unread_file, refuse_unread_text
from leastdist.numerics.kernels import kernels


def from_bytes(data: bytes, choice: VariableChoice) -> Table | None:
    refuse_unread_file(data)
    if data.startswith(b"\x93NUMPY"):
        with refusing_damage(".npy file"):
            return variables_table(npy_variables(data), choice)
    may_be_mat = b"\0" in data[:128] or data.startswith(b"MATLAB")
    if b"MAT-file" in data[:20] or (may_be_mat and kernels.SCIPY_VERSION):
        # Imported late, so that `import leastdist` does not load scipy.io.
        from leastdist.io.read.formats.array_files import mat_variables, mat_version

        if (version := mat_version(data)) is not None:
            with refusing_damage(".mat file"):
                return variables_table(mat_variables(data, version), choice)
    return None


def from_archive(archive: zipfile.ZipFile, choice: VariableChoice) -> Table | None:
    members = archive.infolist()
    # With the other methods, zipfile unpacks past the size that a member declares.
    plain = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if members and all(each.filename.endswith(".npy") and each.compress_type in plain for each in members):
        return variables_table(npz_variables(archive), choice)
    return None


def from_text(text: str, is_vector: bool, choice: VariableChoice) -> Table | None:
    if links := links_in(text):
        return read_link(links)
    refuse_unread_text(text)
    if not is_vector and looks_like_equations(text):
        return read_equations(text)
    if looks_like_json(text):
        return read_json(text)
    table = read_latex(text, choice) if looks_like_latex(text) else _from_code(text, is_vector, choice)
    if table and not (table.constraints or table.layout):
        lines = enumerate(text.split("\n"), 1)
        return table.warning(*unread_lines((f"line {number}", line) for number, line in lines if "x" in line))
    return table


def _from_code(text: str, is_vector: bool, choice: VariableChoice) -> Table | None:
    """Read a script, a printout, or a session that has both. Return None for any other text."""
    is_printed = looks_printed(text, choice != NO_CHOICE)
    is_code = looks_like_code(text) or (not is_printed and looks_like_script(text))
    must_be_code = not is_printed or has_solver(text)  # a printout would lose the solver's constraints
    if is_code or (is_printed and must_be_code):
        # What was typed has all its digits, so it comes first.
        try:
            return variables_table(code_variables(text, is_vector), choice)
        except InputError:
            if must_be_code:
                raise
    return variables_table(printed_variables(text), choice) if is_printed else None
