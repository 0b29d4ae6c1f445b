from leastdist.ui.shell import page

with page("lesson"):
    pass
