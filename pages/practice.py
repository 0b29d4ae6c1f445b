from leastdist.ui.shell import page

with page("practice"):
    pass
