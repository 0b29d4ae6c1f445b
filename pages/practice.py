"""Close the gap, check a step, and work exercises."""

from leastdist.ui.shell import page
from leastdist.ui.teaching.practice import practice_page

with page("practice"):
    practice_page()
