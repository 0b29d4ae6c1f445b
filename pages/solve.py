from leastdist.hosts.app.shell import data_page
from leastdist.hosts.app.solve_page import solve_page
from leastdist.views.editor import SolveEditor

with data_page("solve", SolveEditor):
    solve_page()
