from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from tenders.reserves.analysis.rules import Plant, Quotes, marginal_cost, step_curve

MONDAY, FRIDAY = date(2012, 1, 9), date(2012, 1, 13)
QUOTES = Quotes(
    {
        "coal": {FRIDAY: Fraction("107.83"), MONDAY: Fraction("110.1")},
        "gas": {MONDAY: Fraction("2.92")},
        "dollars": {MONDAY: Fraction("1.28")},
        "eua": {MONDAY: Fraction("6.51")},
    }
)
COAL = Plant(
    "C",
    technology="coal",
    efficiency=Fraction("0.36"),
    heating_value=6000,
    emission=Fraction("2.4"),
)
GAS = Plant("G", technology="gas", efficiency=Fraction("0.55"), heating_value=9000, emission=2)


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        (COAL, (34.24, 6.22, 40.46)),
        # 2.92 / 1.28 / 0.293071 / 0.55, and 0.00651 × 2 / (1.163e-6 × 9,000 × 0.55).
        (GAS, (14.15, 2.26, 16.41)),
        (Plant("H", technology="reservoir"), (0, 0, 0)),
    ],
)
def test_the_marginal_cost_is_fuel_plus_co2(plant, expected):
    cost = marginal_cost(plant, QUOTES, MONDAY)
    assert tuple(round(float(one), 2) for one in (cost.fuel, cost.co2, cost.total)) == expected


def test_an_unquoted_day_takes_the_last_earlier_quote():
    found = [QUOTES.on("coal", date(2012, 1, day)) for day in (8, 9, 12, 13, 15)]
    assert found == [None, *[Fraction("110.1")] * 2, *[Fraction("107.83")] * 2]


def test_a_cost_that_lacks_an_input_is_unknown_and_not_zero():
    assert marginal_cost(COAL, QUOTES, date(2012, 1, 8)) is None
    for lacking in ({"efficiency": None}, {"emission": None}, {"technology": "thermal"}):
        assert marginal_cost(replace(COAL, **lacking), QUOTES, MONDAY) is None


def test_a_curve_adds_up_band_from_the_cheapest_block():
    assert step_curve([(109, 1300), (335, 9100), (184, 0)]) == [(184, 0), (293, 1300), (628, 9100)]
