from leastdist.ui.shell import page

with page("norms"):
    pass
