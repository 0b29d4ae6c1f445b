"""What the comparison with a printed table shows, in words."""

from leastdist.research import reruns
from leastdist.research.tables import check_table, rows_in_words


def of_values(table: str) -> str:
    checks = check_table(table)
    beaten = [check for check in checks if not check.rho_is_optimal]
    unfit = [check for check in checks if check.rho_is_optimal and not check.rho_fits_x]
    text = f"The printed ρ is optimal within ε in {len(checks) - len(beaten)} of {len(checks)} rows."
    if beaten:
        text += f" It is not optimal for {rows_in_words(beaten)}."
    for check in unfit:
        text += f" For {check.row.label}, ρ is good, but the printed x gives {check.rho_of_printed_x:.7f}."
    return text


def of_counts(table: str) -> str:
    """Takes a second or so, since every row is run several more times."""
    spreads = [reruns.spread(check) for check in check_table(table)]
    return f"{reruns.agreement_in_words(spreads)} {reruns.unexplained_in_words(spreads)}".strip()
