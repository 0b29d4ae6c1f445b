"""The code that a visitor's browser unpacks."""

import io
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np

from leastdist.hosts.site.packing import LIBRARIES, own_package

# With -I and -S, Python finds no installed package, so only NumPy is added to what was packed.
READ_A_FILE = """
import sys
sys.path.insert(0, "code")
from leastdist.io.read.reader import read_table
assert "bs4" not in sys.modules
table = read_table("Größe;b\\n1;2\\n3;4,5".encode("cp1252"))
assert table.column_names == ("Größe", "b") and table.values.tolist() == [[1, 2], [3, 4.5]]
"""


def test_an_uploaded_file_is_read_with_only_numpy_beside_the_package(tmp_path):
    code = tmp_path / "code"
    with zipfile.ZipFile(io.BytesIO(own_package())) as package:
        package.extractall(code)
    (code / "numpy").symlink_to(Path(np.__file__).parent)
    subprocess.run([sys.executable, "-I", "-S", "-W", "error", "-c", READ_A_FILE], cwd=tmp_path, check=True)
    assert len(list(code.glob("*.dist-info/**/LICENSE"))) == len(LIBRARIES)
