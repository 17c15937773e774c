from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from flex.parameters.rules import (
    DEFINITIONS,
    Amendment,
    InvalidParameter,
    Parameters,
    checked_value,
)

PAGE = Path(__file__).resolve().parents[2] / "docs" / "parameters.md"


def march(day):
    return date(2026, 3, day)


def test_a_value_applies_from_its_day_until_the_next_in_whatever_order_they_are_given():
    parameters = Parameters(
        [
            Amendment("neighbours", march(20), Decimal(10)),
            Amendment("vat_percent", march(15), Decimal("6.5")),
            Amendment("neighbours", march(10), Decimal(15)),
        ]
    )
    counts = [parameters.settlement_on(march(day)).neighbours for day in (9, 10, 19, 20)]
    assert counts == [20, 15, 15, 10]
    rates = [parameters.market_on(march(day)).vat_percent for day in (14, 15, 20)]
    assert rates == [23, Decimal("6.5"), Decimal("6.5")]


def test_of_two_values_from_one_day_the_later_given_counts():
    parameters = Parameters(Amendment("neighbours", march(1), Decimal(n)) for n in (30, 5))
    assert parameters.settlement_on(march(1)).neighbours == 5


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("neighbors", "20", "There is no parameter"),
        ("neighbours", "0", "from 1 to 200"),
        ("neighbours", "201", "from 1 to 200"),
        ("neighbours", "2.5", "whole number"),
        ("outlier_score", "3.505", "two decimals"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause(name, value, cause):
    with pytest.raises(InvalidParameter, match=cause):
        checked_value(name, Decimal(value))


@pytest.mark.parametrize("name", DEFINITIONS)
def test_the_manual_gives_each_parameter_with_its_default_range_and_clause(name):
    default, facts = DEFINITIONS[name].default, DEFINITIONS[name].metadata
    assert facts["least"] <= default <= facts["most"]
    row = (
        f"| `{name}` | {default:,} | {facts['least']:,} to {facts['most']:,} | {facts['clause']} |"
    )
    assert row in PAGE.read_text(encoding="utf-8")
