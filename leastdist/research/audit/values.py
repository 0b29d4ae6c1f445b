"""The printed x and ρ of every row."""

import pandas as pd

from leastdist.research.audit.claim import Claim, share_that_holds, yes_or_no
from leastdist.research.tables import check_both_tables, proofs, rows_in_words


def rho_fits_x() -> Claim:
    checks = check_both_tables()
    unfit = [check for check in checks if not check.rho_fits_x]
    finding = f"They agree in {len(checks) - len(unfit)} of the {len(checks)} rows."
    if unfit:
        widest = max(abs(check.rho - check.rho_of_printed_x) for check in unfit)
        finding += (
            f" For {rows_in_words(unfit)} they differ by more than rounding, but by at most {widest:.6f}."
        )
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
        "Each row prints an x and its error ρ = ‖b − Ax‖ₚ.",
        "Put the printed x into the norm. Allow every printed number an error of one in its last place.",
        share_that_holds(check.rho_fits_x for check in checks),
        finding,
        pd.DataFrame(evidence),
        [check.replay for check in checks],
    )


def rho_is_optimal() -> Claim:
    checks = check_both_tables()
    beaten = [check for check in checks if not check.rho_is_optimal]
    finding = f"ρ is optimal within ε in {len(checks) - len(beaten)} of the {len(checks)} rows."
    if beaten:
        solved = sum(check.run.certificate.optimal for check in beaten)
        finding += (
            f" For {rows_in_words(beaten)} a feasible x does better, by at most "
            f"{max(check.excess for check in beaten):.2%}. The thesis's own algorithm, run here, reaches the "
            f"optimum in {solved} of those {len(beaten)} rows."
        )
    evidence = [
        {
            "table": check.row.table,
            "row": check.row.label,
            "printed ρ": str(check.row.rho),
            "optimum at least": f"{check.optimum.lower_bound:.9f}",
            "optimum at most": f"{check.optimum.value:.9f}",
            "relative excess": f"{check.excess:+.1e}",
            "optimal": yes_or_no(check.rho_is_optimal),
        }
        for check in checks
    ]
    return Claim(
        "optimality",
        "ρ is optimal within ε",
        "Each run stopped with a relative duality gap of at most ε = 10⁻⁶.",
        "Enclose the optimum between (b, y) and the value of a feasible x. Allow ρ the tolerance ε and "
        "one in its last place.",
        share_that_holds(check.rho_is_optimal for check in checks),
        finding,
        pd.DataFrame(evidence),
        [check.replay for check in checks],
        proofs=proofs(checks),
    )
