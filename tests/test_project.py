"""The project as a whole: its layers, its public names, and its manual."""

import ast
import re
from pathlib import Path

import pytest

import leastdist

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LAYERS = [
    {"thesis", "solvers"},
    {"api"},
    {"scenes", "io"},
    {"teaching", "research"},
    {"player", "figures"},
    {"ui", "cli"},
]
ONLY_IN = {"streamlit": "ui", "plotly": "figures"}
FACADES = {"__init__", "__main__", "solution"}


def layer(part):
    return next((level for level, parts in enumerate(LAYERS) if part in parts), -1)


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_point_one_way():
    faults = []
    for path in (ROOT / "leastdist").rglob("*.py"):
        part = path.relative_to(ROOT / "leastdist").parts[0].removesuffix(".py")
        for name in imported_by(path) if part not in FACADES else ():
            upwards = name[0] == "leastdist" and len(name) > 1 and layer(name[1]) > layer(part)
            if upwards or ONLY_IN.get(name[0], part) != part:
                faults.append(f"{path.relative_to(ROOT)} imports {'.'.join(name)}")
    assert not faults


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
