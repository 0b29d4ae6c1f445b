"""The script of a view that has none in `pages/`."""

from leastdist.hosts.app.shell import chosen_route, view_page

view_page(chosen_route())
