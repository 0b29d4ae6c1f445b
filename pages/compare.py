from leastdist.ui.compare_page import compare_page
from leastdist.ui.shell import page

with page("compare"):
    compare_page()
