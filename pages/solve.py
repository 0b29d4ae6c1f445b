from leastdist.ui.shell import page
from leastdist.ui.solve_page import solve_page

with page("solve"):
    solve_page()
