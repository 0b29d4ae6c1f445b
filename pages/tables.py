"""Tables 4.1 and 4.2, computed live beside the printed values."""

from leastdist.hosts.app.research.tables import show_tables
from leastdist.hosts.app.shell import data_page

with data_page("tables"):
    show_tables()
