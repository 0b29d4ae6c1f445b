import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from leastdist import InputError
from leastdist.io.numbers import format_number, parse_exponent, parse_number

MEANINGS = {
    ".07": 0.07,
    "2E-3": 0.002,
    " +4 ": 4,
    "1/3": 1 / 3,
    "-1.5 / 3": -0.5,
    "−2": -2,
    "1e−3": 0.001,
    "23,4": 23.4,
    "0,250": 0.25,
    "1234,567": 1234.567,
    "1.250": 1.25,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "-½": -0.5,
    "1.5×10⁻³": 0.0015,
    "1.5D+02": 150,
}
CAUSES = {
    "": "empty",
    "1,250": "1250 or 1.25",
    "-1,234": "-1234 or -1.2340",
    "nan": "missing",
    "-inf": "infinite",
    "1e400": "too large",
    "2i": "complex",
    "1/0": "zero",
    **dict.fromkeys(
        ["1½", "2²", "1 2", "1 1/2", "1_0", "0x10", "1/2/3", "1,2,3", "--1", "9" * 500], "not a number"
    ),
}


@pytest.mark.parametrize(("text", "value"), MEANINGS.items())
def test_numbers_mean_what_they_say(text, value):
    assert parse_number(text, "here") == value


@pytest.mark.parametrize(("text", "cause"), CAUSES.items())
def test_a_refusal_names_the_place_and_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^Row 2 is .*{cause}"):
        parse_number(text, "Row 2")


def test_exponents():
    assert [parse_exponent(text) for text in ("1", "3/2", "Inf", " ∞")] == [1, 1.5, math.inf, math.inf]
    for text in ("0.5", "-inf", "nan", ""):
        with pytest.raises(InputError, match=r"^p "):
            parse_exponent(text)


def test_the_shortest_text():
    assert [format_number(v) for v in (3.0, 0.1, 1e-6, 1e22, math.inf)] == ["3", "0.1", "1e-6", "1e22", "∞"]


@settings(derandomize=True, database=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_formatting_keeps_every_bit(value):
    assert parse_number(format_number(value), "here").hex() == value.hex()
