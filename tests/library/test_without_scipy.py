"""The package with NumPy alone, as in a browser. LEASTDIST_THOROUGH=1 runs all the library's tests so."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from leastdist.research import tables
from tests.library.families import THOROUGH

HERE = Path(__file__).parent
SHARE = (
    "test_building_blocks.py",
    "test_truth.py::test_known_traps",
    "test_truth.py::test_nothing_stalls_under_a_condition_number_of_ten_thousand",
    "test_unlike_units.py::test_bounds_are_true_where_rounding_may_keep_the_gap_open[1-239]",
    "test_unlike_units.py::test_bounds_are_true_where_rounding_may_keep_the_gap_open[2-637]",
    "test_unlike_units.py::test_bounds_are_true_where_rounding_may_keep_the_gap_open[3-2311]",
    "test_awkward_problems.py::test_hard_cases",
    "test_awkward_problems.py::test_a_matrix_of_zeros",
    "test_awkward_problems.py::test_opposite_constraints_that_miss_each_other_in_the_last_digit",
    "test_awkward_problems.py::test_polynomial_fits_keep_the_accuracy_of_qr",
    "test_awkward_problems.py::test_the_ends_of_double_precision_raise_nothing_and_prove_nothing_false",
)
TABLES = """
import json, sys
sys.modules["scipy"] = None
from leastdist.research import tables
print(json.dumps([(check.run.value, check.passes) for check in tables.check_both_tables()]))
"""


def output_of(*arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=HERE.parents[1], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-5000:] + done.stderr[-5000:]
    return done.stdout


@pytest.mark.slow
def test_the_oracle_and_the_hard_cases():
    others = [path.name for path in sorted(HERE.glob("test_*.py")) if path != Path(__file__)]
    chosen = [f"tests/library/{name}" for name in ("numpy_only.py", *(others if THOROUGH else SHARE))]
    output_of("-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "tests.library.no_scipy", *chosen)


def test_the_thesis_s_tables_have_the_same_values_and_counts():
    found = json.loads(output_of("-c", TABLES))
    for check, (value, passes) in zip(tables.check_both_tables(), found, strict=True):
        assert value == pytest.approx(check.run.value, rel=1e-6)
        # These two counts change with the order of A's rows, with SciPy too.
        if check.row.p not in (4.5, 5):
            assert passes == check.passes and value == pytest.approx(check.run.value, rel=1e-8)
