"""The printed x and ρ of every row."""

import pandas as pd

from leastdist.numerics.rounding import rounded_down, rounded_up
from leastdist.research import printed
from leastdist.research.audit.claim import Claim, sentences, share_that_holds, yes_or_no
from leastdist.research.table_proofs import proofs
from leastdist.research.tables import RowCheck, check_both_tables, rows_in_words

BOUND_DIGITS = 10


def rho_fits_x() -> Claim:
    checks = check_both_tables()
    unfit = [check for check in checks if not check.rho_fits_x]
    widest = max(map(_difference, unfit), default=0)
    as_bounds = sum(_difference(c) <= c.rounding_allowance + printed.TOL * c.rho for c in unfit)
    coarse = [check for check in checks if unfit and check.rho_fits_x and _difference(check) > widest]
    evidence = [
        {
            "table": check.row.table,
            "row": check.row.label,
            "printed ρ": str(check.row.rho),
            "‖b − Ax‖ of printed x": f"{check.rho_of_printed_x:.8f}",
            "difference": f"{check.rho_of_printed_x - check.rho:+.1e}",
            "rounding allows": f"{check.rounding_allowance:.1e}",
            "agree": yes_or_no(check.rho_fits_x),
        }
        for check in checks
    ]
    return Claim(
        "residuals",
        "ρ is the norm of the printed x's residual",
        "Each row prints an x and a number ρ. Chapter 4 does not define ρ; we read it as ‖b − Ax‖ₚ.",
        "Put the printed x into the norm. Allow every printed number an error of one in its last place.",
        share_that_holds(check.rho_fits_x for check in checks),
        f"They agree in {len(checks) - len(unfit)} of the {len(checks)} rows.",
        sentences(
            unfit
            and f"For {rows_in_words(unfit)} they differ by more than rounding, but by at most "
            f"{rounded_up(widest, 2):.6f}. If ρ is the lower bound (b, y) instead, it may differ by ε more, "
            f"which would account for {as_bounds} of those {len(unfit)} rows.",
            coarse
            and f"For {rows_in_words(coarse)} the difference is larger, but the printed x has so few digits "
            "that rounding allows it.",
        ),
        pd.DataFrame(evidence),
        [check.replay for check in checks],
    )


def rho_is_optimal() -> Claim:
    checks = check_both_tables()
    beaten = [check for check in checks if not check.rho_is_optimal]
    solved = sum(check.run.certificate.optimal for check in beaten)
    evidence = [
        {
            "table": check.row.table,
            "row": check.row.label,
            "printed ρ": str(check.row.rho),
            "optimum at least": f"{rounded_down(check.optimum.lower_bound, BOUND_DIGITS):.9f}",
            "optimum at most": f"{rounded_up(check.optimum.value, BOUND_DIGITS):.9f}",
            "relative excess": f"{check.excess:+.1e}",
            "optimal": yes_or_no(check.rho_is_optimal),
        }
        for check in checks
    ]
    return Claim(
        "optimality",
        "ρ is optimal within ε",
        "The runs stop at a relative duality gap of ε = 10⁻⁶, so each printed ρ should be that near the "
        "optimum.",
        "Enclose the optimum between (b, y) and the value of a feasible x. Allow ρ the tolerance ε and "
        "one in its last place.",
        share_that_holds(check.rho_is_optimal for check in checks),
        sentences(
            f"It is in {len(checks) - len(beaten)} of the {len(checks)} rows.",
            beaten and f"It is not for {rows_in_words(beaten)}.",
        ),
        sentences(
            beaten
            and "There ρ misses the optimum by at most "
            f"{rounded_up(max(abs(check.excess) for check in beaten), 2):.2%}. The thesis's own algorithm, "
            f"run here, reaches the optimum in {solved} of those {len(beaten)} rows."
        ),
        pd.DataFrame(evidence),
        [check.replay for check in checks],
        proofs=proofs(checks),
    )


def _difference(check: RowCheck) -> float:
    return abs(check.rho - check.rho_of_printed_x)
