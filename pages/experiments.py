"""Sweeps over p, λ and ε, and variants of the method compared."""

from leastdist.hosts.app.research.experiments import SweptProblem, show_experiments
from leastdist.hosts.app.shell import data_page

with data_page("experiments", SweptProblem):
    show_experiments()
