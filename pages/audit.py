"""The thesis's claims, each with its experiment and verdict."""

from leastdist.ui.research.audit import show_audit
from leastdist.ui.shell import page

with page("audit"):
    show_audit()
