import re
from dataclasses import replace
from decimal import Context, Decimal, localcontext
from fractions import Fraction

import pytest

from leastdist.cli import main
from leastdist.research import printed, table_proofs, table_summary, tables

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
B = [Fraction(entry) for entry in ["1.52", "1.025", "0.475", "0.01", "-0.475", "-1.005"]]


def test_every_row_is_recomputed_to_the_true_optimum():
    for check in tables.check_both_tables():
        assert check.run.method == "thesis"
        assert check.run.value == pytest.approx(OPTIMA[check.row.p], rel=1e-6)
        assert check.optimum.lower_bound == pytest.approx(OPTIMA[check.row.p], rel=2e-9)


def test_the_counts_of_table_4_2_are_within_4_of_the_print():
    assert max(abs(check.passes - check.row.iterations) for check in tables.check_table("4.2")) <= 4


def test_three_printed_values_are_not_optimal():
    assert [check.row.p for check in tables.check_both_tables() if not check.rho_is_optimal] == [5, 4.5, 1.8]
    assert "not optimal for p = 5, p = 4.5 and p = 1.8" in table_summary.of_values("4.1")


def test_the_printed_x_for_p_4_does_not_give_its_rho():
    assert "For p = 4, ρ is good, but the printed x gives 1.5466932" in table_summary.of_values("4.1")


@pytest.mark.parametrize(("rho", "optimal"), [("1.471235", True), ("1.471240", False), ("1.471230", False)])
def test_the_verdict_follows_the_printed_number(rho, optimal):
    row = replace(printed.TABLES["4.1"][0], rho=Decimal(rho))
    assert tables.check_row(row).rho_is_optimal is optimal


PROOF = re.compile(
    r"x = \((?P<x>.*?)\) is feasible, as x ≥ 0, and ‖b - Ax‖ₚ ≤ (?P<upper>[\d.]+)\. .*?"
    r"y = \((?P<y>.*?)\) has Aᵀy = \((?P<product>.*?)\) ≤ 0 and ‖y‖′ ≤ (?P<length>[\d.]+) ≤ 1\. .*?"
    r"\(b, y\) ≥ (?P<lower>[\d.]+)\. The optimum lies between (?P=lower) and (?P=upper)\. .*?"
    r"ρ = (?P<rho>[\d.]+) is at least (?P<miss>[\d.]+) (?P<side>above|below) .*?"
    r"least (?P<times>[\d,]+) times"
)


def norm(v, p):
    with localcontext(Context(60)):
        p = Decimal(p.numerator) / p.denominator
        return Fraction(sum(abs(Decimal(entry.numerator) / entry.denominator) ** p for entry in v) ** (1 / p))


def check_proof(text, p):
    proof = PROOF.search(" ".join(text.replace("−", "-").split()))
    x, y, product = ([Fraction(entry) for entry in proof[name].split(",")] for name in ("x", "y", "product"))
    upper, length, lower, rho, miss = map(Fraction, proof.group("upper", "length", "lower", "rho", "miss"))
    assert min(x) >= 0 and norm([b - x[0] - x[1] * t for t, b in enumerate(B)], p) <= upper
    assert product == [sum(y), sum(t * entry for t, entry in enumerate(y))] and max(product) <= 0
    assert norm(y, p / (p - 1)) <= length <= 1
    assert lower <= sum(b * entry for b, entry in zip(B, y, strict=True))
    assert upper - lower <= Fraction("3e-9")
    distance = rho - upper if proof["side"] == "above" else lower - rho
    assert 0 < miss <= distance and 1 <= int(proof["times"].replace(",", "")) <= distance / rho * 10**6


@pytest.mark.parametrize("command", ["tables", "audit"])
def test_each_printed_proof_holds_exactly(command, capsys):
    assert main([command]) == 0
    proofs = capsys.readouterr().out.split("Proof that ρ is not optimal for p = ")[1:]
    assert [text.split()[0] for text in proofs] == ["5", "4.5", "1.8"]
    for text in proofs:
        check_proof(text, Fraction(text.split()[0]))


@pytest.mark.parametrize("row", printed.TABLES["4.1"], ids=lambda row: row.label)
@pytest.mark.parametrize("change", ["0.1", "-0.1"])
def test_a_proof_holds_for_any_row_and_on_either_side(row, change):
    (steps,) = table_proofs.proofs([tables.check_row(replace(row, rho=row.rho + Decimal(change)))]).values()
    check_proof(" ".join(steps), Fraction(str(row.p)))


def test_the_summary_names_the_counts_that_nothing_explains():
    unexplained = table_summary.of_counts("4.1").split("Nothing that was tried explains")[1]
    assert re.search(r"p = 1.8 \(printed 165, found 1\d", unexplained) and "p = 3 " not in unexplained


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
