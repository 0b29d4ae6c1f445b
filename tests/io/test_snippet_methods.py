"""The snippet's method and schedule."""

import ast
import sys
from dataclasses import replace

import pytest

from leastdist import InputError
from leastdist.io.write.snippet import python_snippet
from leastdist.methods import registry
from leastdist.methods.own import own_method
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem, Settings
from tests.io.reading import read

KIND = Kind.LEAST_ERROR
PROBLEM = Problem(
    [[1, 0], [1, 1], [1, 2], [0, 1]], [1, 3, 2, 2], 2.5, KIND, Settings(1e-4, 77, "rising", True)
)


def euclidean(problem):
    yield problem.nnls(problem.b), None


def solution_of(problem):
    names = {}
    exec(python_snippet(problem, KIND), names)
    return names["solution"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", registry.methods())
def test_it_repeats_the_run_of_each_method(method):
    problem = replace(PROBLEM, method=method, p=2 if method == "nnls" else 2.5)
    found, expected = solution_of(problem), solve_problem(problem, KIND, method=method)
    assert (found.method, found.iterations, found.value) == (method, expected.iterations, expected.value)
    assert ('step_fraction="rising"' in python_snippet(problem, KIND)) == (method == "thesis")


@pytest.mark.parametrize("source", [__name__, __file__])
def test_a_user_s_method_is_imported_from_its_source(source, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(registry, "_added", {})
    registry.add_method(own_method(euclidean, source))
    problem = replace(PROBLEM, method="euclidean", p=2.0)
    snippet, names = python_snippet(problem, KIND), {}
    registry._added.clear()
    exec(snippet, names)
    assert (names["solution"].method, names["solution"].status) == ("euclidean", "optimal")
    assert read(snippet).has_numbers_of(problem)


@pytest.mark.parametrize(
    "name", ["os", 'x"); print("run', "x'); print('run", "'\"\\", "a\nprint(1)", "f.py:g"]
)
def test_an_unknown_name_stays_text(name):
    problem = replace(PROBLEM, method=name)
    nodes = list(ast.walk(ast.parse(python_snippet(problem, KIND))))
    assert [node.value.value for node in nodes if isinstance(node, ast.keyword) and node.arg == "method"] == [
        name
    ]
    assert sum(isinstance(node, ast.Call | ast.Import | ast.ImportFrom) for node in nodes) == 3
    with pytest.raises(InputError, match="There is no method"):
        solution_of(problem)
