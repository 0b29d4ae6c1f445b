"""--method, in the three commands that take it."""

import io
import json
import shlex
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from streamlit.web import cli as streamlit_cli

from leastdist.cli import main
from leastdist.io.stored.problem_file import to_json
from leastdist.io.write.table_text import to_csv
from leastdist.methods import registry
from leastdist.model.problem import Kind, Settings
from leastdist.research.cases import grid
from leastdist.research.repeat import command
from leastdist.research.sweeps import Sweep
from leastdist.research.tables import example

MINE = """
print("loaded")

def euclid(problem):
    print("running")
    yield problem.nnls(problem.b), None

def broken(problem):
    yield 1 / 0

def pair(A, b):
    yield A, b

newton, number = euclid, 3
alias = lambda problem: euclid(problem)

if __name__ == "__main__":
    raise SystemExit("run as a script")
"""


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs a command line beside mine.py and some problem files, and starts no server."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(registry, "_added", {})
    monkeypatch.setattr(streamlit_cli, "main", lambda *_, **__: print(*registry.methods()))
    Path("mine.py").write_text(MINE)
    Path("syntax.py").write_text("\ndef f(:")
    Path("raising.py").write_text("import json\n\njson.loads('')")
    Path("leaving.py").write_text("raise SystemExit(0)")
    Path("problem.json").write_text(to_json(example(3)))
    for name, method in (("irls", "irls"), ("foreign", "mine.py:euclid")):
        Path(f"{name}.json").write_text(
            to_json(replace(example(2.5), method=method, settings=Settings(max_iter=2)))
        )
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


@pytest.mark.parametrize("method", [*registry.methods(), "mine.py:euclid", "mine.py:alias"])
def test_every_method_solves_and_writes_its_steps(run, method):
    code, out, _ = run(f"solve problem.json -p 2 --meth {method} --json --hi h.csv --ht run.html")
    result = json.loads(out)
    assert (code, result["method"]) == (0, method.split(":")[-1])
    assert len(pd.read_csv("h.csv")) == result["iterations"] + 1 and "player" in Path("run.html").read_text(
        "utf-8"
    )


def test_a_file_s_method_is_the_default(run):
    result = json.loads(run("solve irls.json --json --history h.csv")[1])
    assert (result["method"], result["iterations"]) == ("irls", 2)
    assert json.loads(run("solve irls.json --json --method auto")[1])["method"] == "auto"
    assert run("solve foreign.json --method newton --max-iter 9")[0] == 0
    assert set(pd.read_csv(io.StringIO(run("sweep irls.json -p 2")[1])).method) == {"irls"}


def test_a_schedule_by_name(run):
    rising, constant = (
        json.loads(run(f"solve problem.json --json --step {one}")[1]) for one in ("rising", 0.5)
    )
    assert rising["method"] == "thesis" and rising["iterations"] != constant["iterations"]


def test_a_sweep_says_what_has_no_result(run):
    code, out, err = run("sweep problem.json -p 2 3 --method nnls mine.py:newton newton")
    frame = pd.read_csv(io.StringIO(out))
    assert code == 0 and frame.method[:3].tolist() == ["nnls", "newton #2", "newton"]
    assert frame.status[3] == "not_applicable" and "needs p = 2" in err
    code, out, err = run("sweep problem.json -p 2 --method mine.py:broken mine.py:euclid")
    assert code == 4 and pd.read_csv(io.StringIO(out)).status.tolist() == ["failed", "optimal"]
    assert err.count("loaded") == 1 and "broken failed at iteration 0, in line 9 of mine.py" in err
    assert run("sweep problem.json -p 2 --method auto --step-fraction 0.3 --newton yes")[0] == 0


@pytest.mark.parametrize("methods", [["irls", "euclid", "thesis"], ["interior"]])
def test_the_page_s_command_repeats_a_sweep_of_any_method(run, methods, capsys):
    Path("my methods.py").write_text(MINE)
    run("app --method 'my methods.py:euclid'")
    sweep = Sweep(example(3), Kind.LEAST_ERROR, grid([1, 3], [0.4, "rising"], 1e-4, methods, True), 20)
    sweep.advance()
    line, original = (
        command(sweep).removeprefix("leastdist "),
        pd.read_csv(io.StringIO(to_csv(sweep.frame()))),
    )
    registry._added.clear()
    capsys.readouterr()
    repeated = pd.read_csv(io.StringIO(run(line)[1]))
    pd.testing.assert_frame_equal(repeated.drop(columns="seconds"), original.drop(columns="seconds"))


def test_the_app_gets_each_method_before_it_starts(run):
    code, out, _ = run("app --method mine.py:euclid --method mine.py:alias")
    assert code == 0 and out.split()[-2:] == ["euclid", "alias"]


@pytest.mark.skipif(sys.platform == "win32", reason="There it is a drive, and no folder's name.")
def test_a_drive_letter_is_part_of_the_path(run):
    Path("C:").mkdir()
    Path("C:/mine.py").write_text(MINE)
    assert run("app --method C:/mine.py:euclid")[1].split()[-1] == "euclid"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("app --method absent.py:f", "absent.py: there is no such file"),
        ("app --method .:f", "no such file"),
        ("app --method mine.py", "as FILE.py:NAME"),
        ("app --method mine.py:", "as FILE.py:NAME"),
        ("app --method newton", "as FILE.py:NAME"),
        (r"app --method 'C:\work\mine.py'", "as FILE.py:NAME"),
        (r"app --method 'C:\work\mine.py:f'", r"C:\work\mine.py: there is no such file"),
        ("app --method mine.py:euklid", "nothing called euklid. Its generators are: euclid, broken"),
        ("app --method syntax.py:f", "in line 2 of syntax.py. SyntaxError"),
        ("app --method raising.py:f", "in line 3 of raising.py. JSONDecodeError"),
        ("app --method leaving.py:f", "SystemExit"),
        ("app --method mine.py:number", "of the type int"),
        ("app --method mine.py:pair", "must take one argument"),
        ("app --method mine.py:newton", "already a method called newton"),
        ("app --method mine.py:euclid --method ./mine.py:euclid", "already a method called euclid"),
        ("solve problem.json --method quick", "no method “quick”"),
        ("solve problem.json --method mine.py", "as FILE.py:NAME"),
        ("solve problem.json --method mine.py:broken", "broken failed at iteration 0"),
        ("solve problem.json --method mine.py:euclid --html mine.py", "overwritten"),
        ("solve problem.json --method nnls", "needs p = 2"),
        ("solve problem.json --method newton --newton", "--newton needs the thesis method"),
        ("solve irls.json --step-fraction 0.3", "the file names “irls”"),
        ("sweep problem.json --method newton --step-fraction 0.3", "needs the thesis method"),
    ],
)
def test_a_method_that_cannot_be_used_gets_a_message(run, line, cause):
    code, out, err = run(line)
    assert (code, out) == (2, "") and cause in err


@pytest.mark.parametrize("name", ["solve", "sweep"])
def test_a_file_loads_no_code(run, name):
    code, _, err = run(f"{name} foreign.json")
    assert code == 2 and "There is no method" in err and "loaded" not in err
