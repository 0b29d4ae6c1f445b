"""The thesis's claims, each put to an experiment whose outcome decides the verdict."""

from collections.abc import Callable, Iterator
from functools import cache

from leastdist.research.audit import counts, misprints, observations, values
from leastdist.research.audit.claim import Claim

MISPRINTS = "Misprints"

# The counts need the most runs, so they come last and hold nothing up.
SECTIONS: dict[str, tuple[Callable[[], Claim], ...]] = {
    "The values in Tables 4.1 and 4.2": (values.rho_fits_x, values.rho_is_optimal),
    "Chapter 4's observations": (
        observations.bound_rises,
        observations.gap_falls,
        observations.small_p_is_slower,
        observations.half_is_best,
        observations.alpha_has_two_limits,
    ),
    MISPRINTS: (
        misprints.gamma_of_step_3,
        misprints.return_of_step_7,
        misprints.range_of_lambda,
        misprints.shape_of_E,
        misprints.jump_of_step_3,
        misprints.both_ends_move,
    ),
    "The counts in Tables 4.1 and 4.2": (counts.counts_agree,),
}


def claims(section: str) -> Iterator[Claim]:
    """A section's claims, each tested when it is first reached."""
    return map(_tested, SECTIONS[section])


@cache
def _tested(test: Callable[[], Claim]) -> Claim:
    return test()
