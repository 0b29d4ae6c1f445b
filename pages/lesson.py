"""The guided lesson."""

from leastdist.ui.shell import page
from leastdist.ui.teaching.lesson import lesson_page

with page("lesson"):
    lesson_page()
