from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from flex.calendar.rules import Days
from settlement.reports import disclosure, rules
from settlement.reports.rules import Tally


def shares(*cents, first=1):
    return [disclosure.Share(n, Tally(utilisation_cents=one)) for n, one in enumerate(cents, first)]


@pytest.mark.parametrize(
    ("paid", "shown"),
    [
        (shares(), False),
        (shares(50, 50), False),
        (shares(50, 50, 0), False),
        (shares(30, 30) + shares(30), False),
        (shares(85, 10, 5), True),
        (shares(86, 9, 5), False),
        (shares(43, 9, 5) + shares(43), False),
    ],
)
def test_an_amount_needs_three_paid_providers_and_none_above_85_percent(paid, shown):
    assert disclosure.may_publish(paid, disclosure.UTILISATION) is shown


def test_a_hidden_zone_cannot_be_found_by_subtraction():
    zones = {1: shares(10, 10, 10), 2: shares(7, first=4)}
    assert list(disclosure.published(zones, disclosure.UTILISATION)) == [1]
    zones |= {3: shares(8, first=5), None: shares(9, first=6)}
    shown = disclosure.published(zones, disclosure.UTILISATION)
    assert {zone: tally.cents for zone, tally in shown.items()} == {1: 30, None: 24}


@pytest.mark.parametrize(
    ("first", "last", "years"),
    [
        ("2026-11-01", "2027-02-28", 1),
        ("2027-04-01", "2028-03-31", 1),
        ("2028-02-29", "2030-02-28", 2),
        ("2026-01-01", "2027-03-14", Fraction(6, 5)),
    ],
)
def test_yearly_hours_count_once_for_each_year_and_at_least_once(first, last, years):
    assert rules.service_years(Days(*map(date.fromisoformat, (first, last)))) == years


def test_ratios_come_from_the_sums_and_are_absent_without_a_divisor():
    total = Tally.of([Tally(target_wh=100, delivered_wh=100), Tally(target_wh=900)])
    assert total.delivered_percent == Decimal("10.0")
    assert Tally.of([]).delivered_percent is None
