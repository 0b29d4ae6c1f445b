import pytest

import leastdist
from leastdist.cli import main
from leastdist.io.write.history_table import history_columns, with_symbols
from leastdist.io.write.table_text import to_tabular


@pytest.fixture(autouse=True)
def problem_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fit.m").write_text("A = [1 0; 1 1; 1 2]; b = [1; 3; 2]")


@pytest.mark.parametrize(("flags", "digits"), [([], 4), (["--digits", "7"], 7)])
def test_solve_writes_the_iterations_as_a_tabular(flags, digits, tmp_path):
    assert main(["solve", "fit.m", "-p", "3", "--tabular", "bare.tex", *flags]) == 0
    run = leastdist.least_error([[1, 0], [1, 1], [1, 2]], [1, 3, 2], 3, method="thesis")
    assert (tmp_path / "bare.tex").read_text() == to_tabular(with_symbols(history_columns(run)), digits)


def test_a_table_of_the_thesis_as_a_tabular(capsys):
    assert main(["tables", "--table", "4.1", "--format", "tabular", "--digits", "3"]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith(r"\begin{tabular}") and "$1.47$ & $1.47$" in printed


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve fit.m --history steps.tex --digits 3", "--digits goes with --tabular"),
        ("solve fit.m --tabular bare.tex --digits 0", "from 1 to 15"),
        ("solve fit.m --tabular fit.m", "would be overwritten"),
        ("solve fit.m --tabular bare.tex --method auto", "records its steps"),
        ("tables --table 4.1 --format latex --digits 3", "--digits goes with --format tabular"),
    ],
)
def test_flags_that_do_not_go_together_are_refused(command, message, capsys):
    assert main(command.split()) == 2
    assert message in capsys.readouterr().err
