"""A LaTeX table is right after one run of pdflatex."""

import pytest

from leastdist.io.write.table_text import to_latex
from leastdist.research import tables
from tests.io.test_exports import compiled_log

WIDEST_ROW_LAST = {
    "k": list(range(300)),
    "x": [1.5] * 299 + [-1.2345678e-30],
    "name": ["ill"] * 299 + ["WWW"],
}
# Without a date and an identifier, equal pages give equal files.
PLAIN_PDF = r"\pdfinfoomitdate=1 \pdftrailerid{}"


@pytest.mark.parametrize("table", [lambda: tables.table_frame("4.1"), lambda: WIDEST_ROW_LAST])
def test_a_second_run_changes_nothing(table, tmp_path):
    files = []
    for _ in range(2):
        assert "Overfull \\hbox" not in compiled_log(PLAIN_PDF + to_latex(table(), "A table"), tmp_path)
        files.append((tmp_path / "table.pdf").read_bytes())
    assert files[0] == files[1]
