"""The thesis's claims, each with its experiment and verdict."""

from leastdist.hosts.app.research.audit import show_audit
from leastdist.hosts.app.shell import data_page

with data_page("audit"):
    show_audit()
