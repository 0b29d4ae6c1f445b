import io
import json
import os
import subprocess
import sys

import pandas as pd
import pytest

import leastdist
from leastdist.cli import main
from tests.io.reading import SAMPLES, A, B, workbook

CLEAN = str(SAMPLES / "inputs" / "clean.csv")
INFEASIBLE = "1,0,1\n0,1,1\n-1,-1,-1"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs `leastdist solve` in an empty folder, and gives the exit code, the output and the errors."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return main(["solve", *arguments]), *capsys.readouterr()

    return command


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_the_readable_result(run):
    code, out, err = run(str(SAMPLES / "inputs" / "labelled-rows.tsv"), "-p", "3")
    assert (code, err) == (0, "")
    for part in ("optimal", f"{leastdist.least_error(A, B, 3).value:.10g}", "x2", "b is column 2"):
        assert part in out


def test_the_json_result_keeps_version_1(run):
    frozen = strict((SAMPLES / "solution-v1.json").read_text())
    result = strict(run(str(SAMPLES / "inputs" / "problem.json"), "--json", "--method", "thesis")[1])
    for key in set(frozen) - {"message"}:
        assert result[key] == pytest.approx(frozen[key], abs=1e-6), key


@pytest.mark.parametrize("dash", [["-"], []])
def test_standard_input(run, dash):
    result = strict(run(*dash, "--json", "-p", "∞", stdin="A = [1 0; 1 1; 1 2]; b = [3 1 .5]")[1])
    assert (result["p"], result["value"]) == ("inf", pytest.approx(1.25))


def test_a_missing_p_is_said(run):
    result = strict(run(CLEAN, "--json")[1])
    assert result["p"] == 2 and "p = 2" in result["notes"][-1]


def test_the_file_decides_unless_a_flag_does(run):
    text = json.dumps(
        {"A": [[1, 1, 1], [1, 2, 4]], "b": [3, 5], "p": 3, "problem": 2, "settings": {"max_iter": 2}}
    )
    result = strict(run("--json", "--method", "thesis", stdin=text)[1])
    assert (result["problem"], result["p"], result["iterations"]) == (2, 3, 2)
    result = strict(run("--json", "--method", "thesis", "--max-iter", "1", "-p", "4", stdin=text)[1])
    assert (result["p"], result["iterations"]) == (4, 1)
    result = strict(run("--json", "--problem", "3", stdin=text)[1])
    assert result["problem"] == 3 and "--method thesis" in result["notes"][-1]


def test_exit_codes_tell_the_outcomes_apart(run):
    code, out, _ = run("--problem", "3", "--json", stdin=INFEASIBLE)
    assert (code, strict(out)["status"], strict(out)["x"], strict(out)["value"]) == (
        3,
        "infeasible",
        None,
        None,
    )
    assert run("--problem", "3", stdin=INFEASIBLE)[0] == 3
    assert run(CLEAN, "-p", "3", "--method", "thesis", "--max-iter", "1")[0] == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.csv"], "absent.csv"),
        ([str(SAMPLES / "inputs" / "refuse-letter-in-row-2-column-2.csv"), "--json"], "Row 2, column 2"),
        ([], "empty"),
        ([CLEAN, "-p", "0.5"], "at least 1"),
        ([CLEAN, "-p", "1", "--method", "thesis"], "1 < p < ∞"),
        ([CLEAN, "--problem", "4"], "--problem"),
        ([CLEAN, "--max-iter", "1.5"], "--max-iter"),
        ([CLEAN, "--history", "h.csv", "--method", "auto"], "thesis method"),
        ([CLEAN, "--html", "absent/run.html"], "folder"),
        ([CLEAN, "--history", "."], "Cannot write"),
        (["own.csv", "--history", "own.csv"], "overwritten"),
    ],
)
def test_bad_input_gets_a_line_or_two(run, arguments, cause):
    code, out, err = run(*arguments)
    assert (code, out) == (2, "") and cause in err and len(err.splitlines()) <= 2


@pytest.mark.parametrize("flag", ["--history", "--tabular", "--html"])
@pytest.mark.parametrize("way", ["stdin", "b on stdin", "hard link", "home", "detour"])
def test_no_output_replaces_an_input(run, tmp_path, monkeypatch, flag, way):
    content = "3 1 .5" if way == "b on stdin" else INFEASIBLE
    (tmp_path / "a.csv").write_text(content, newline="")
    os.link(tmp_path / "a.csv", tmp_path / "linked.csv")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    source = {
        "stdin": [],
        "b on stdin": [CLEAN, "--b-file", "-"],
        "hard link": ["linked.csv"],
        "home": ["~/a.csv"],
        "detour": [f"../{tmp_path.name}/a.csv"],
    }[way]
    code, _, err = run(*source, flag, "a.csv", stdin=content)
    assert code == 2 and "would be overwritten" in err
    assert (tmp_path / "a.csv").read_text() == content


def test_sheet_column_and_second_file(run, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(
        workbook(Old=[[9, 9]], New=[[b, *a] for a, b in zip(A, B, strict=True)], Bare=A)
    )
    expected = pytest.approx(leastdist.least_error(A, B, 2).value)
    assert strict(run("book.xlsx", "--sheet", "New", "--b-column", "1", "--json")[1])["value"] == expected
    assert (
        strict(run("book.xlsx", "--sheet", "Bare", "--b-file", "-", "--json", stdin="3 1 .5")[1])["value"]
        == expected
    )


def test_the_history_and_the_player(run, tmp_path):
    result = strict(run(CLEAN, "-p", "3", "--history", "h.csv", "--html", "run.html", "--json")[1])
    assert result["method"] == "thesis" and len(pd.read_csv("h.csv")) == result["iterations"] + 1
    assert "player" in (tmp_path / "run.html").read_text(encoding="utf-8")
    run(CLEAN, "-p", "3", "--history", "h.tex")
    assert (tmp_path / "h.tex").read_text().startswith(r"\documentclass")


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_in_a_terminal(run, monkeypatch, terminal):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    errors = run(CLEAN, "-p", "50", "--method", "thesis", "--max-iter", "300")[2]
    assert ("≤ optimum ≤" in errors) if terminal else not errors


def test_the_module_runs_where_the_locale_is_ascii():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    result = subprocess.run(
        [sys.executable, "-m", "leastdist", "solve", CLEAN], capture_output=True, env=environment
    )
    assert result.returncode == 0 and "‖b − Ax‖" in result.stdout.decode()


def test_a_caveat_is_printed_in_every_form(run, tmp_path):
    typed, page = "A = [1 0; 0 1; 1 1]; b = [0.1 0.2 0.3]", tmp_path / "run.html"
    code, out, _ = run("--problem", "2", "-p", "3", "--html", str(page), stdin=typed)
    assert (
        code == 0
        and "Caveat: Rows 1, 2 and 3" in out
        and "Caveat: Rows 1, 2 and 3" in page.read_text("utf-8")
    )
    assert strict(run("--problem", "2", "--json", stdin=typed)[1])["caveat"].startswith("Rows 1, 2 and 3")
    assert strict(run(CLEAN, "--json")[1])["caveat"] is None
