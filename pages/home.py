from leastdist.ui.home import home
from leastdist.ui.shell import page

with page("home"):
    home()
