from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from leastdist.methods.certified import instance_of
from leastdist.methods.solve import solve_problem
from leastdist.research import audit, printed, tables
from leastdist.research.audit import counts, misprints, observations, values
from leastdist.research.audit.claim import Outcome, share_that_holds


@pytest.fixture(scope="module")
def claims():
    return {claim.name: claim for section in audit.SECTIONS for claim in audit.claims(section)}


def test_the_verdicts(claims):
    assert {name: claim.outcome for name, claim in claims.items()} == {
        **dict.fromkeys(("bound", "alpha", "range"), Outcome.HOLDS),
        **dict.fromkeys(("residuals", "optimality", "gap", "small-p", "lambda", "counts"), Outcome.PARTLY),
        **dict.fromkeys(("step-3", "step-7", "shape", "jump", "bracket"), Outcome.MISPRINT),
    }


def test_a_verdict_is_the_share_of_cases_that_hold():
    cases = ([True, True], [True, False], [False, False])
    assert [share_that_holds(case) for case in cases] == [Outcome.HOLDS, Outcome.PARTLY, Outcome.FAILS]


def test_the_verdicts_on_the_tables_change_with_the_print(monkeypatch):
    sound_rows = tuple(row for row in printed.TABLES["4.1"] if row.p in (2, 2.5, 3))
    monkeypatch.setattr(printed, "TABLES", {"4.1": sound_rows})
    tests = (values.rho_fits_x, values.rho_is_optimal, counts.counts_agree, observations.gap_falls)
    assert {test().outcome for test in tests} == {Outcome.HOLDS}
    assert observations.alpha_has_two_limits().outcome is Outcome.UNCONFIRMED


def test_every_printed_row_is_judged_three_ways(claims):
    assert [len(claims[name].evidence) for name in ("residuals", "optimality", "counts")] == [19] * 3
    assert claims["residuals"].evidence.query("agree == 'no'").row.tolist() == ["p = 5", "p = 4.5", "p = 4"]


def test_counts_move_far_from_p_2_and_not_near_it():
    by_p = {check.row.p: check for check in tables.check_table("4.1")}
    far, near = counts.spread(by_p[5]), counts.spread(by_p[2.5])
    assert len(set(far.by_line_search)) > 1 and len(set(far.by_rounding)) > 1
    assert near.width == 0


@pytest.mark.parametrize(
    ("count", "agreement"), [(20, "agrees"), (16, "close"), (24, "close"), (25, "differs")]
)
def test_a_count_is_judged_by_its_distance_from_the_range(count, agreement):
    check = tables.check_row(replace(printed.TABLES["4.2"][2], iterations=count))
    assert counts.Spread(check, [20], [20]).agreement == agreement


def test_step_3_as_printed_passes_the_optimum_and_the_library_does_not(claims):
    problem = misprints.TWO_EQUATIONS
    run = solve_problem(problem, problem.kind, method="thesis")
    first, second = islice(misprints.bounds_as_printed(instance_of(run)), 2)
    assert first == pytest.approx(run.history[0].lower_bound)
    assert second == pytest.approx(3.1013, abs=1e-4)
    assert max(record.lower_bound for record in run.history) < 3.0778521
    assert "above the optimum 3.0778520" in claims["step-3"].finding


def test_two_clusters_are_told_from_one_limit_and_from_noise():
    k = np.arange(1, 41)
    assert observations.alternates(0.3 + 0.1 * (-1) ** k + 0.1 / k)
    assert not observations.alternates(0.3 + (-0.7) ** k)
    assert not observations.alternates(0.3 + 1 / k)
    assert not observations.alternates(np.random.default_rng(0).random(40))


def test_every_claim_has_a_run_that_the_player_can_show(claims):
    for claim in claims.values():
        replay = claim.replays[0]
        assert solve_problem(replay.problem, replay.kind, method="thesis").certificate


@pytest.mark.parametrize("name", ["small-p", "lambda"])
def test_a_plotted_count_is_the_count_of_the_run_that_it_opens(claims, name):
    claim = claims[name]
    for point in claim.plot.curves[0].points:
        replay = claim.replays[point.target]
        assert len(solve_problem(replay.problem, replay.kind, method="thesis").history) == point.y
