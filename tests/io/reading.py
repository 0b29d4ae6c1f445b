"""The problem that every sample holds, and ways to read it."""

import io
from pathlib import Path

import openpyxl
import pytest

from leastdist import InputError, read_problem

SAMPLES = Path(__file__).parent.parent / "samples"
A = [[1, 0], [1, 1], [1, 2]]
B = [3, 1, 0.5]


def _file(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def read(content, b_content=None, **options):
    return read_problem(_file(content), None if b_content is None else _file(b_content), **options)


def numbers(problem):
    return problem.A.tolist(), problem.b.tolist()


def constraint_arrays(problem):
    return [getattr(problem.constraints, name) for name in ("low", "high", "C", "d", "G", "h")]


def refusal(content, b_content=None, **options):
    with pytest.raises(InputError) as caught:
        read(content, b_content, **options)
    return str(caught.value)


def saved(write):
    """The bytes that `write` puts into a file."""
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)
