from leastdist.hosts.app.shell import view_page

view_page("applications")
