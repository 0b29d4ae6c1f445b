"""Tests that `test_without_scipy.py` runs in a process where the package cannot import SciPy."""

import importlib
import io
import pkgutil

import pytest

import leastdist
from leastdist.numerics.kernels import kernels, with_numpy
from tests.library import families, real_data
from tests.library.known import solve
from tests.library.test_truth import PROBLEMS, REAL, SMOOTH, faults, small_case


def test_the_kernels_are_numpy_s():
    assert kernels is with_numpy


@pytest.mark.parametrize("folder", ["methods", "pictures", "player", "teaching"])
def test_every_module_can_be_imported(folder):
    package = importlib.import_module(f"leastdist.{folder}")
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)


def test_text_with_zero_bytes_is_not_taken_to_the_reader_of_mat_files():
    problem = leastdist.read_problem(io.BytesIO("1,2,3\n4,5,6\n".encode("utf-16")))
    assert problem.A.tolist() == [[1, 2], [4, 5]] and problem.b.tolist() == [3, 6]


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("family", [*REAL, *families.FAMILIES])
def test_neither_method_says_anything_false(family, problem):
    for seed in range(3):
        A, b, p = small_case(family, problem, seed)
        answer = solve(problem, A.astype(float), b.astype(float), p)
        assert faults(problem, A, b, p, answer) == [], seed
        assert answer.status != "stalled" or family not in real_data.WELL_CONDITIONED, seed
    p = SMOOTH.get(p, p)
    answer = solve(problem, A.astype(float), b.astype(float), p, method="thesis", max_iter=2)
    assert faults(problem, A, b, p, answer, 1e-6) == []
