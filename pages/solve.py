from leastdist.ui.shell import page

with page("solve"):
    pass
