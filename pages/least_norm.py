from leastdist.model.problem import Kind
from leastdist.ui.algorithm_page import algorithm_page
from leastdist.ui.shell import page

with page("least_norm"):
    algorithm_page(Kind.LEAST_NORM)
