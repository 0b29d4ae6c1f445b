"""The unit balls of a norm and its dual."""

from leastdist.ui.shell import page
from leastdist.ui.teaching.norms import norms_page

with page("norms"):
    norms_page()
