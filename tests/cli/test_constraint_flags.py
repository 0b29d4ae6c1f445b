"""Constraints on the command line. With A = I, the optimum is b clipped to the bounds."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest

from leastdist.cli import main
from tests.library.test_constraints import STACK_LOSS

TABLE = "u,v:w,z,b\n1,0,0,3\n0,1,0,-2\n0,0,1,-1\n"
STORED = {"version": 3, "problem": 1, "A": [[1, 0], [0, 1]], "b": [3, -2], "bounds": {"low": -1, "high": 1}}


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(TABLE)
    Path("box.json").write_text(json.dumps(STORED))
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "x"),
    [
        ("t.csv --free all", [3, -2, -1]),
        ("t.csv --free Z 2", [3, -2, -1]),
        ("t.csv --bounds u::1/2 v:w:-1.5:inf", [0.5, -1.5, 0]),
        ("t.csv --bounds all:-1:1 --free u --bounds 3:2:2", [3, -1, 2]),
        ("t.csv --free u --bounds all:-1:1", [1, -1, -1]),
        ("t.csv --sum-to-one", [1, 0, 0]),
        ("t.csv --sum-to-one --free all", [10 / 3, -5 / 3, -2 / 3]),
        ("t.csv --b-c b --to 1e-9 --pr 1", [3, 0, 0]),
        ("box.json", [1, -1]),
        ("box.json --free x1", [3, -1]),
        ("box.json --sum-to-one", [1, 0]),
    ],
)
def test_the_flags_reach_the_answer(run, line, x):
    code, out, _ = run(f"solve {line} --json")
    assert code == 0 and json.loads(out)["x"] == pytest.approx(x, abs=1e-6)


def test_the_stack_loss_regression(run):
    pd.DataFrame(STACK_LOSS, columns=["air", "water", "acid", "loss"]).to_csv("s.csv", index=False)
    result = json.loads(run("solve s.csv -p 1 --intercept --free all --json")[1])
    assert (result["value"], result["x"][0]) == pytest.approx((42.08116, -39.68986), abs=1e-5)
    assert json.loads(run("solve s.csv -p 1 --intercept --json")[1])["x"] == result["x"]


@pytest.mark.parametrize(
    ("line", "x"),
    [
        ("cars.csv", [10, 3, -2]),
        ("cars.csv --bounds u::1", [10, 1, 0]),
        ("cars.csv --sum-to-one", [10, 1, 0]),
        ("cars.csv --sum-to-one --free all", [10, 3, -2]),
        ("cars.m", [10, 3, 0]),
    ],
)
def test_an_intercept_frees_x_unless_constraints_are_stated(run, line, x):
    """The columns are orthogonal to each other and to the ones, and b = 10 + 3u − 2v."""
    Path("cars.csv").write_text("u,v,b\n1,1,11\n1,-1,15\n-1,1,5\n-1,-1,9")
    Path("cars.m").write_text("x = lsqnonneg([1 1; 1 -1; -1 1; -1 -1], [11; 15; 5; 9])")
    assert json.loads(run(f"solve {line} --intercept --json")[1])["x"] == pytest.approx(x, abs=1e-6)


@pytest.mark.parametrize("flags", ["", "--json", "-p 3 --method thesis"])
def test_unknowns_that_the_default_holds_at_zero_are_named(run, flags):
    _, out, err = run(f"solve t.csv {flags}")
    remark = err if flags == "--json" else out
    assert "holds “v:w”, “z” at 0" in remark and "--free" in remark
    assert "--free" not in "".join(run(f"solve t.csv {flags} --bounds all:0:")[1:])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("t.csv --free 4", "from 1 to 3, or one of “u”, “v:w”, “z”"),
        ("t.csv --bounds 0:1", "takes COLUMN:LOW:HIGH"),
        ("t.csv --bounds u:2:1", "is “2”, above its upper bound “1”"),
        ("t.csv --bounds u:0:1x", "The upper bound of “u” in --bounds is “1x”"),
        ("t.csv --bounds u::-inf", "Give a number, or inf"),
        ("t.csv --intercept --problem 2", "belongs to a fit"),
        ("--free 1 t.csv", "Put the FILE before --free"),
        ("box.json --method thesis", "no range"),
    ],
)
def test_what_is_refused(run, line, words):
    code, out, err = run(f"solve {line}")
    assert (code, out) == (2, "") and words in err


def test_a_sweep_keeps_a_files_constraints(run):
    Path("plain.json").write_text(json.dumps({**STORED, "bounds": None}))
    box, plain = (
        pd.read_csv(io.StringIO(run(f"sweep {name}.json -p 2 --method auto interior thesis")[1]))
        for name in ("box", "plain")
    )
    assert box.status.tolist() == ["optimal", "optimal", "not_applicable"]
    assert box.value[:2].tolist() == pytest.approx([5**0.5] * 2, rel=1e-5)
    assert plain.value[0] == pytest.approx(2) and plain.data_hash[0] != box.data_hash[0]


def test_a_slope_that_another_s_bound_leaves_at_zero_is_named(run):
    Path("cars.csv").write_text("u,v,b\n1,1,11\n1,-1,15\n-1,1,5\n-1,-1,9")
    assert "holds “v” at 0" in run("solve cars.csv --intercept --bounds u:0:1")[1]
