"""Tables 4.1 and 4.2, computed live beside the printed values."""

from leastdist.ui.research.tables import show_tables
from leastdist.ui.shell import page

with page("tables"):
    show_tables()
