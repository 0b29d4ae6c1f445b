"""Five uses of the three problems."""

from leastdist.ui.shell import page
from leastdist.ui.teaching.applications import applications_page

with page("applications"):
    applications_page()
