import math

import pytest

from leastdist.numerics.rounding import rounded_down, rounded_up


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        (1.6979147676, 1.697, 1.698),
        (-0.00123456, -0.001235, -0.001234),
        (9.9999, 9.999, 10),
        (0.1 + 0.2, 0.3, 0.3),
        (0, 0, 0),
        (math.inf, math.inf, math.inf),
    ],
)
def test_bounds_are_rounded_outwards(value, down, up):
    assert (rounded_down(value, 4), rounded_up(value, 4)) == (down, up)
