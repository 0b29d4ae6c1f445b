"""The project as a whole: its names, its weight and its manual."""

import ast
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import leastdist

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_no_two_classes_share_a_name():
    python = [
        node.name.lstrip("_")
        for path in (ROOT / "leastdist").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ClassDef)
    ]
    scripts = "".join(path.read_text("utf-8") for path in (ROOT / "leastdist").rglob("*.js"))
    counts = Counter(python + re.findall(r"^(?:export )?class (\w+)", scripts, re.MULTILINE))
    assert {"Solution", "Player"} <= set(counts)
    assert not [name for name, count in counts.items() if count > 1]


def test_importing_the_package_loads_no_heavy_library():
    heavy = {"pandas", "plotly", "streamlit", "python_calamine"}
    code = f"import sys, leastdist; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == []


def test_the_manual_covers_every_public_name():
    reference = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert not [name for name in leastdist.__all__ if name.lower() not in reference.lower()]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```python" in p.read_text("utf-8")], ids=lambda page: page.name
)
def test_the_manual_s_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks, names = re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL), {}
    for block in blocks:
        exec(compile(block, page.name, "exec"), names)
    assert "leastdist" in names


def test_the_manual_s_links_lead_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    ]
    assert links and not [
        (page.name, target) for page, target in links if not (page.parent / target).exists()
    ]
