import re
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from leastdist.research import printed, tables

# From multiprecision arithmetic.
OPTIMA = {
    5: 1.471235483036,
    4.5: 1.503305158326,
    4: 1.546598209297,
    3.8: 1.568348095241,
    3.5: 1.607494233279,
    3: 1.697914767635,
    2.5: 1.842740988408,
    2: 2.102851238993,
    1.8: 2.271788223547,
}
A, b = np.array(printed.A), np.array(printed.B)


def test_every_row_is_recomputed_to_the_true_optimum():
    for check in tables.check_both_tables():
        assert check.run.method == "thesis"
        assert check.run.value == pytest.approx(OPTIMA[check.row.p], rel=1e-6)
        assert check.optimum.lower_bound == pytest.approx(OPTIMA[check.row.p], rel=2e-9)


def test_the_counts_of_table_4_2_are_within_4_of_the_print():
    assert max(abs(check.passes - check.row.iterations) for check in tables.check_table("4.2")) <= 4


def test_three_printed_values_are_not_optimal():
    assert [check.row.p for check in tables.check_both_tables() if not check.rho_is_optimal] == [5, 4.5, 1.8]
    assert "not optimal for p = 5, p = 4.5 and p = 1.8" in tables.summary("4.1")


def test_the_printed_x_for_p_4_does_not_give_its_rho():
    assert "For p = 4 ρ is good, but the printed x gives 1.5466932" in tables.summary("4.1")


@pytest.mark.parametrize(("rho", "optimal"), [("1.471235", True), ("1.471240", False), ("1.471230", False)])
def test_the_verdict_follows_the_printed_number(rho, optimal):
    row = replace(printed.TABLES["4.1"][0], rho=Decimal(rho))
    assert tables.check_row(row).rho_is_optimal is optimal


def test_each_proof_holds_with_the_digits_that_it_shows():
    beaten = [check for check in tables.check_table("4.1") if not check.rho_is_optimal]
    for check, steps in zip(beaten, tables.proofs(beaten).values(), strict=True):
        shown = re.findall(r"^[xy] = \((.*?)\)", "\n".join(steps).replace("−", "-"), re.MULTILINE)
        x, y = (np.array(vector.split(","), dtype=float) for vector in shown)
        p = check.row.p
        assert (x >= 0).all() and np.linalg.norm(b - A @ x, p) < check.rho - 9e-4
        assert (A.T @ y < 1e-10).all() and np.linalg.norm(y, p / (p - 1)) < 1 + 1e-10
        assert b @ y == pytest.approx(np.linalg.norm(b - A @ x, p), abs=2e-9)


def test_the_table_keeps_the_printed_digits_and_shows_the_differences():
    row = tables.table_frame("4.1").set_index("p").loc["1.8"]
    assert (row["x₂ printed"], row["ρ printed"], row["Δρ"]) == ("0.0019", "2.280894", "-9.1e-03")
    assert int(row["Δcount"]) == int(row["count computed"]) - 165


@pytest.mark.parametrize("table", printed.TABLES)
def test_a_point_leads_to_its_own_row(table):
    checks = tables.check_table(table)
    computed, in_print = tables.count_plot(table).curves
    assert [point.y for point in computed.points] == [
        checks[point.target].passes for point in computed.points
    ]
    for point in in_print.points:
        problem = checks[point.target].replay.problem
        assert point.x == (problem.p if table == "4.1" else problem.settings.step_fraction)
