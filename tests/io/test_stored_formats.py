"""Links and problem files. The frozen samples must stay readable for ever."""

import json
import math
import re
import zlib
from dataclasses import replace

import numpy as np
import pytest

from leastdist import InputError, read_problem
from leastdist.io.stored import link
from leastdist.io.stored.problem_file import to_json
from leastdist.methods.solve import solve_problem
from leastdist.model.constraints import Constraints, as_constraints
from leastdist.model.problem import Kind, NormChoice, NormFamily, Problem, Settings
from tests.io.reading import SAMPLES, constraint_arrays, read, refusal

FROZEN = Problem(
    [[1, 0], [1, 1], [1, 0.1 + 0.2]],
    [3, -0.0, 5e-324],
    1.5,
    Kind.LEAST_NORM,
    Settings(tol=1e-7, max_iter=500, step_fraction=0.25, newton=True),
    NormChoice(NormFamily.WEIGHTED, np.array([1, 2.5])),
    column_names=("Größe", "t"),
    row_names=("u", "v", "w"),
)
FROZEN_2 = replace(FROZEN, method="interior", settings=replace(FROZEN.settings, step_fraction="rising"))
FROZEN_3 = replace(
    FROZEN_2,
    constraints=as_constraints(
        2, 0, ([-math.inf, 1 / 3], [2.5, math.inf]), ([[1, 1]], [1]), ([[1, -2], [0, 5e-324]], [-3, 0])
    ),
)
PROBLEMS = [
    FROZEN_3,
    Problem([[1]], [2], constraints=Constraints.above(0, 1)),
    replace(FROZEN, constraints=Constraints.above(-math.inf, 2)),
    FROZEN,
    FROZEN_2,
    replace(FROZEN, method='nobody’s "own".py:f'),
    replace(FROZEN_2, method=None),
    Problem([[1]], [2]),
    replace(
        FROZEN, p=math.inf, norm_choice=None, column_names=("b", ""), row_names=('"], ["', "[[" * 40, "\\\n")
    ),
    replace(FROZEN, norm_choice=NormChoice(NormFamily.ELLIPTIC, np.array([[2, 1 / 3], [1 / 3, 1]]))),
    Problem(*np.hsplit(np.random.default_rng(0).standard_normal((20, 11)), [10]), p=math.pi),
]


def bits(problem):
    choice = problem.norm_choice
    return (
        (
            problem.A.shape,
            problem.A.tobytes(),
            problem.b.tobytes(),
            problem.p,
            problem.kind,
            problem.settings,
            problem.method,
        ),
        choice and (choice.family, choice.numbers.shape, choice.numbers.tobytes()),
        (problem.column_names, problem.row_names),
        problem.constraints and [(part.shape, part.tobytes()) for part in constraint_arrays(problem)],
    )


def test_version_1_still_reads():
    assert bits(read_problem(SAMPLES / "problem-v1.json")) == bits(FROZEN)
    assert bits(link.decode((SAMPLES / "link-v1.txt").read_text().strip())) == bits(FROZEN)


def test_version_2_still_reads():
    assert bits(read_problem(SAMPLES / "problem-v2.json")) == bits(FROZEN_2)
    assert bits(link.decode((SAMPLES / "link-v2.txt").read_text().strip())) == bits(FROZEN_2)


def test_version_3_still_reads():
    assert bits(read_problem(SAMPLES / "problem-v3.json")) == bits(FROZEN_3)
    assert bits(link.decode((SAMPLES / "link-v3.txt").read_text().strip())) == bits(FROZEN_3)


def test_only_constraints_other_than_the_usual_need_version_3():
    assert json.loads(to_json(FROZEN_3))["version"] == 3 and link.encode(FROZEN_3).startswith("v3.")
    for problem, version in ((FROZEN, 1), (FROZEN_2, 2)):
        usual = replace(problem, constraints=Constraints.above(0, 2))
        assert to_json(usual) == (SAMPLES / f"problem-v{version}.json").read_text()


@pytest.mark.parametrize("method", [None, "thesis"])
def test_what_version_1_can_hold_is_written_as_ever(method):
    problem = replace(FROZEN, method=method)
    assert to_json(problem) == (SAMPLES / "problem-v1.json").read_text()
    assert link.encode(problem) == link.encode(FROZEN) and link.encode(problem).startswith("v1.")


@pytest.mark.parametrize(
    ("method", "fraction"),
    [("newton", 0.5), ("auto", 0.5), ("mine", 0.5), ("thesis", "rising"), (None, "falling")],
)
def test_a_run_that_version_1_cannot_hold_gets_version_2(method, fraction):
    problem = replace(FROZEN, method=method, settings=Settings(step_fraction=fraction))
    assert json.loads(to_json(problem))["version"] == 2 and link.encode(problem).startswith("v2.")


def test_version_1_has_no_method():
    problem = read('{"A": [[1]], "b": [2], "method": 7}')
    assert problem.method is None and '"version": 2' in problem.notes[0]


@pytest.mark.parametrize("name", ["", "a\nb", "\ud800", "a" * 201, 1, True, ["newton"], {}])
def test_a_method_must_be_a_name(name):
    assert '"method" must be a name' in refusal(
        json.dumps({"version": 2, "A": [[1]], "b": [2], "method": name})
    )


def test_a_stored_method_is_never_loaded(tmp_path):
    (tmp_path / "mine.py").write_text("raise SystemExit('loaded')")
    problem = link.decode(link.encode(Problem([[1]], [2], 3, method=f"{tmp_path / 'mine.py'}:f")))
    with pytest.raises(InputError, match=r"There is no method .* --method FILE.py:NAME"):
        solve_problem(problem, Kind.LEAST_ERROR, method=problem.method)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_bit_comes_back(problem):
    json.loads(to_json(problem), parse_constant=pytest.fail)
    assert bits(read(to_json(problem))) == bits(problem)
    assert re.fullmatch(r"[A-Za-z0-9._-]+", token := link.encode(problem))
    assert bits(link.decode(token)) == bits(problem)


def test_any_damage_to_a_link_is_noticed():
    token = link.encode(FROZEN)
    for i, letter in enumerate(token):
        for damaged in (
            token[:i],
            token[:i] + token[i + 1 :],
            token[:i] + "AB"[letter == "A"] + token[i + 1 :],
        ):
            with pytest.raises(InputError, match="damaged"):
                link.decode(damaged)


def test_a_later_version_is_named():
    assert "version “4”" in refusal(to_json(FROZEN).replace('"version": 1', '"version": 4'))
    with pytest.raises(InputError, match="version 4"):
        link.decode(f"v4.abc.{zlib.crc32(b'v4.abc'):08x}")


@pytest.mark.parametrize("rows", [100, 100_000])
def test_too_large_for_a_link(rows):
    with pytest.raises(InputError, match="too large for a link"):
        link.encode(Problem(np.random.default_rng(0).random((rows, 10)), np.ones(rows)))


@pytest.mark.parametrize("key", ["problem", "p", "settings", "norm", "column_names", "row_names", "A", "b"])
@pytest.mark.parametrize("value", ["x", True, -1, [[[1]]], {"tol": "x", "family": [], "numbers": 1}])
def test_a_wrong_value_in_a_problem_file(key, value):
    assert refusal(json.dumps({**json.loads(to_json(FROZEN)), key: value}))


def test_the_address():
    token = link.encode(FROZEN)
    assert link.link_to(FROZEN, Kind.LEAST_NORM) == f"least_norm?problem={token}"
    assert link.link_to(FROZEN, Kind.LEAST_ERROR, 7) == f"least_error?problem={token}&step=7"
