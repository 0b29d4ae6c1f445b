"""NumPy's and MATLAB's files. Shapes are checked before any array is made, and nothing is unpickled."""

import io
import math
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.io
from numpy.lib import format as npy
from scipy import sparse

from leastdist.errors import InputError
from leastdist.io.limits import MAX_BYTES, check_bytes, check_entries, check_variables
from leastdist.io.read.variables import Variables

MAT_HEADER = 128
MAT_MATRIX, MAT_COMPRESSED = 14, 15
MAT_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
MAT_SPARSE_CLASS, MAT_NUMBER_CLASSES = 5, range(5, 16)
MAT_COMPLEX_FLAG = 0x800


def npy_variables(data: bytes) -> Variables:
    return Variables({"the array": _npy_array(data, "The array")})


def npz_variables(archive: zipfile.ZipFile) -> Variables:
    variables = Variables()
    for member in archive.namelist():
        name = member.removesuffix(".npy")
        try:
            variables.give(name, _npy_array(archive.read(member), name))
        except InputError as error:
            variables.give(name, error)
    return variables


def mat_variables(data: bytes) -> Variables:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError(
            "This .mat file is in the HDF5 format of version 7.3. Save it with save(file, '-v7')."
        )
    variables = Variables()
    # SciPy takes a file with a zero among its first four bytes for version 4.
    files = [data] if 0 in data[:4] else _checked_mat_files(data, variables.notes)
    entries = 0
    with warnings.catch_warnings(action="ignore"):  # what SciPy warns of is refused when it is used
        for file in files:
            for name, shape, _ in scipy.io.whosmat(io.BytesIO(file)):
                check_entries(math.prod(shape), name)
                check_entries((entries := entries + math.prod(shape)) // 2, "The file")
            for name, value in scipy.io.loadmat(io.BytesIO(file)).items():
                if not name.startswith("__"):
                    variables.give(name, _dense(value))
    if not variables.values:
        raise InputError(
            "The .mat file holds no numeric array. Save A and b as variables, not inside a struct."
        )
    return variables


def _npy_array(data: bytes, name: str) -> Any:
    stream = io.BytesIO(data)
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    with warnings.catch_warnings(action="ignore"):  # about headers written by Python 2
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise InputError(
                f"{name} holds pickled objects, which are never loaded. Save an array of floats."
            )
        if dtype.kind not in "biufc":
            raise InputError(f"{name} holds {dtype!s:.40}, not plain numbers. Save an array of floats.")
        check_entries(math.prod(shape), name)
        return np.load(io.BytesIO(data), allow_pickle=False)


def _dense(value: Any) -> Any:
    if not sparse.issparse(value):
        return value
    value = value.tocsc()
    value.check_format(full_check=True)
    if (np.diff(value.indptr.astype(float)) < 0).any():  # SciPy skips this check when there are no entries
        raise ValueError("a sparse matrix has its columns out of order")
    return value.toarray()


def _checked_mat_files(data: bytes, notes: list[str]) -> Iterator[bytes]:
    """Each numeric variable as a file of its own, unpacked within the limit.

    SciPy's compiled reader trusts the type codes, and a wrong one crashes the interpreter.
    """
    order = {b"IM": "<", b"MI": ">"}[data[MAT_HEADER - 2 : MAT_HEADER]]
    unpacked = skipped = 0
    for count, (code, body) in enumerate(_elements(data[MAT_HEADER:], order)):
        check_variables(count + 1)
        if code == MAT_COMPRESSED:
            inflater = zlib.decompressobj()
            body = inflater.decompress(body, MAX_BYTES + 1 - unpacked)
            check_bytes(unpacked := unpacked + len(body), "Unpacked, the file")
            if not inflater.eof:
                raise ValueError("a variable is cut short")
            code, body = next(_elements(body, order))
        if code != MAT_MATRIX:
            raise ValueError("an element is not a variable")
        parts = _elements(body, order)
        flags, _ = struct.unpack(order + "II", next(parts)[1])
        if flags & 0xFF not in MAT_NUMBER_CLASSES:
            skipped += 1
            continue
        # The sizes and the name, then a sparse matrix's two indices, then the real and imaginary parts.
        expected = 3 + 2 * (flags & 0xFF == MAT_SPARSE_CLASS) + bool(flags & MAT_COMPLEX_FLAG)
        if not all(next(parts, (0, b""))[0] in MAT_NUMBER_TYPES for _ in range(expected)):
            raise ValueError("a variable has an unknown type")
        yield data[:MAT_HEADER] + struct.pack(order + "II", MAT_MATRIX, len(body)) + body
    if skipped:
        notes.append(f"Skipped {skipped} variable{'s' if skipped > 1 else ''} of text, cells or structs.")


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    """The type code and contents of each data element of a version 5 file."""
    position = 0
    while position < len(data):
        code, size = struct.unpack_from(order + "II", data, position)
        if code >> 16:  # a small element, packed into its tag
            yield code & 0xFFFF, data[position + 4 : position + 4 + min(4, code >> 16)]
            position += 8
            continue
        if position + 8 + size > len(data):
            raise ValueError("a variable is cut short")
        yield code, data[position + 8 : position + 8 + size]
        position += 8 + size + (0 if code == MAT_COMPRESSED else -size % 8)
