"""The applications, by the names that addresses hold."""

from leastdist.teaching.applications.line import LINE
from leastdist.teaching.applications.margin import MARGIN
from leastdist.teaching.applications.polynomial import POLYNOMIAL
from leastdist.teaching.applications.sparse import SPARSE
from leastdist.teaching.applications.spectrum import SPECTRUM

APPLICATIONS = {one.name: one for one in (LINE, POLYNOMIAL, SPECTRUM, SPARSE, MARGIN)}
