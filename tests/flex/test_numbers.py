from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flex.numbers import MAX_WATTS, divide, divide_each, euros, kilo, rounded, watts


@pytest.mark.parametrize(("quarters", "whole"), [(0, 0), (1, 0), (2, 1), (6, 2), (9, 2), (10, 3)])
def test_halves_go_away_from_zero(quarters, whole):
    assert (divide(quarters, 4), divide(-quarters, 4)) == (whole, -whole)
    assert rounded(Fraction(-quarters, 4)) == -whole


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(-(MAX_WATTS**2), MAX_WATTS**2), st.integers(1, MAX_WATTS))
def test_both_divisions_agree_with_decimal_up_to_the_largest_product(numerator, denominator):
    expected = (Decimal(numerator) / denominator).to_integral_value(ROUND_HALF_UP)
    assert divide(numerator, denominator) == expected
    assert divide_each(np.array([numerator]), denominator).tolist() == [expected]


@pytest.mark.parametrize(
    ("kw", "expected"),
    [("1.0005", 1001), ("-1.0005", -1001), ("0.0004" + "9" * 40, 0), ("2E+3", 2_000_000)],
)
def test_kilowatts_become_whole_watts_without_a_float(kw, expected):
    assert watts(Decimal(kw)) == expected


def test_amounts_keep_their_decimals():
    assert [str(one) for one in (kilo(-1500), euros(0), euros(1230))] == ["-1.500", "0.00", "12.30"]
