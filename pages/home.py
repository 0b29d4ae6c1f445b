from leastdist.ui.shell import page

with page("home"):
    pass
