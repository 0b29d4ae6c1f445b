"""The printed iteration counts, against the range over which a faithful run's count moves."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from leastdist.methods.certified import instance_of
from leastdist.methods.thesis import driver
from leastdist.methods.thesis.ascent import AscentRule
from leastdist.model.instance import Instance
from leastdist.model.problem import Settings
from leastdist.research import printed
from leastdist.research.audit.claim import Claim, share_that_holds
from leastdist.research.tables import RowCheck, check_both_tables, rows_in_words

LOOSER_ACCURACIES = (1e-1, 1e-3, 1e-6)
ROUNDING_SEEDS = (1, 2, 3)
CLOSE = 4


@dataclass(frozen=True)
class Spread:
    """A row's counts under changes that the thesis leaves open. Each list includes the plain run's."""

    check: RowCheck
    by_line_search: list[int]
    by_rounding: list[int]

    @property
    def counts(self) -> list[int]:
        return self.by_line_search + self.by_rounding

    @property
    def width(self) -> int:
        return max(self.counts) - min(self.counts)

    @property
    def miss(self) -> int:
        """How far outside the range the printed count lies."""
        count = self.check.row.iterations
        return max(min(self.counts) - count, count - max(self.counts), 0)

    @property
    def agreement(self) -> str:
        return "differs" if self.miss > CLOSE else "close" if self.miss else "agrees"


def spread(check: RowCheck) -> Spread:
    instance, rule = instance_of(check.run), AscentRule(check.row.step_fraction)
    rules = [replace(rule, newton=True), *(replace(rule, accuracy=looser) for looser in LOOSER_ACCURACIES)]
    return Spread(
        check,
        [check.passes, *(_passes(instance, other) for other in rules)],
        [check.passes, *(_passes(_last_bits_changed(instance, seed), rule) for seed in ROUNDING_SEEDS)],
    )


def counts_agree() -> Claim:
    spreads = [spread(check) for check in check_both_tables()]
    different = [s.check for s in spreads if s.agreement == "differs"]
    widest = max(spreads, key=lambda s: s.width)
    finding = (
        f"Of the {len(spreads)} printed counts, {sum(s.agreement == 'agrees' for s in spreads)} lie in the "
        f"range found and {sum(s.agreement == 'close' for s in spreads)} more are within {CLOSE} of it."
    )
    if different:
        finding += f" Those for {rows_in_words(different)} were not reproduced."
    finding += (
        f" The range is widest for {widest.check.row.label}: {_span(widest.by_line_search)} with the line "
        f"search, and {_span(widest.by_rounding)} with rounding alone. The thesis does not give its line "
        "search's tolerance or first bracket, so a different count is no evidence of an error."
    )
    evidence = [
        {
            "table": s.check.row.table,
            "row": s.check.row.label,
            "printed": str(s.check.row.iterations),
            "computed": str(s.check.passes),
            "other line searches": _span(s.by_line_search),
            "other rounding": _span(s.by_rounding),
            "verdict": s.agreement,
        }
        for s in spreads
    ]
    return Claim(
        "counts",
        "The iteration counts can be reproduced",
        "Each row prints how many iterations its run took.",
        "Count the passes through step 1. Repeat with Newton steps, with α found only to "
        f"{', '.join(f'{accuracy:g}' for accuracy in LOOSER_ACCURACIES)} of its size, and "
        f"{len(ROUNDING_SEEDS)} times with each entry of b changed in its last bit.",
        share_that_holds(s.agreement != "differs" for s in spreads),
        finding,
        pd.DataFrame(evidence),
        [s.check.replay for s in spreads],
    )


def _passes(instance: Instance, rule: AscentRule) -> int:
    return len(driver.run(instance, rule, printed.TOL, Settings.max_iter).history)


def _last_bits_changed(instance: Instance, seed: int) -> Instance:
    towards = np.random.default_rng(seed).choice([-np.inf, np.inf], len(instance.b))
    return replace(instance, b=np.nextafter(instance.b, towards))


def _span(counts: list[int]) -> str:
    return str(counts[0]) if min(counts) == max(counts) else f"{min(counts)} to {max(counts)}"
