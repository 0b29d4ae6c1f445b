"""Sweeps over p, λ and ε, and variants of the method compared."""

from leastdist.ui.research.experiments import show_experiments
from leastdist.ui.shell import page

with page("experiments"):
    show_experiments()
