from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flex.calendar.rules import Calendar, Days
from tenders.auctions.rules import MONTHS
from tenders.awards.overlaps import Claim, busy_power
from tenders.awards.rules import Need, Offer, Outcome, Share, days_after, rank, spread
from tenders.contracts.rules import DayType, Service, Window

NOON = datetime(2026, 1, 10, 12, tzinfo=UTC)
NEED = Need(
    required_w=500_000,
    minimum_w=200_000,
    availability_hours=Decimal(300),
    activation_probability=Decimal("0.4"),
    activation_hours=Decimal(50),
)


def offer(code, kw=100, price=10, **more):
    usual = {"submitted_at": NOON, "availability_price": Decimal(price)}
    return Offer(code=code, power_w=1000 * kw, **usual | more)


def awards(*offers, **more):
    return [(p.offer.code, p.awarded_w // 1000) for p in rank(NEED, offers, **more).places]


def order(*offers):
    return "".join(code for code, _ in awards(*offers))


def test_existing_assets_lead_then_the_total_then_the_time_then_the_identifier():
    earlier = NOON - timedelta(microseconds=1)
    offers = offer("A", price=1, planned=True), offer("C"), offer("B")
    assert order(*offers, offer("D", submitted_at=earlier), offer("E", price=9)) == "EDBCA"


def test_totals_are_compared_beyond_the_cent_and_beyond_28_digits():
    assert order(offer("A", price="10." + "0" * 29 + "1"), offer("B")) == "BA"


def test_totals_that_floats_would_tell_apart_are_a_tie():
    mixed = offer("B", price="0.1", utilisation_price=Decimal(3))  # 30 + 60
    assert order(offer("C", price="0.3"), mixed, offer("A", price="0.3")) == "ABC"


def test_the_repeated_autumn_hour_is_ordered_by_the_instant():
    first = datetime(2026, 10, 25, 1, 45, tzinfo=ZoneInfo("Europe/Lisbon"))
    second = first.replace(minute=15, fold=1)
    assert order(offer("A", submitted_at=second), offer("B", submitted_at=first)) == "BA"


@pytest.mark.parametrize(
    ("first_kw", "second_kw", "least_kw", "awarded_kw"),
    [
        (400, 300, 0, 100),
        (497, 300, 0, 10),
        (497, 300, 5, 10),
        (400, 300, 250, 250),
        (400, 60, 250, 60),
        (500, 300, 250, 0),
    ],
)
def test_the_last_award_is_the_need_but_never_below_the_least(
    first_kw, second_kw, least_kw, awarded_kw
):
    last = offer("B", second_kw, minimum_w=1000 * least_kw)
    assert awards(offer("A", first_kw), last) == [("A", first_kw), ("B", awarded_kw)]


def test_a_bid_is_passed_over_only_where_it_overshoots():
    lumpy = offer("B", 300, minimum_w=300_000, passed_over=True)
    assert awards(offer("A", 400), lumpy, offer("C")) == [("A", 400), ("B", 0), ("C", 100)]
    assert awards(offer("A", 200), lumpy, offer("C")) == [("A", 200), ("B", 300), ("C", 0)]


def test_the_minimum_is_reached_at_exactly_its_value():
    assert rank(NEED, [offer("A", 200)]).minimum_reached
    assert not rank(NEED, [offer("A", 199)]).minimum_reached


def test_power_held_elsewhere_is_not_awarded_again():
    shared = offer("A", 300, shares=(Share(1, 300_000, 400_000),))
    assert awards(shared, busy_w={1: 250_000}) == [("A", 150)]
    assert rank(NEED, [shared], busy_w={1: 395_000}).places[0].outcome is Outcome.POWER_TAKEN


@settings(max_examples=50, deadline=None)
@given(st.lists(st.integers(1, 10**9), min_size=1, max_size=8), st.data())
def test_an_award_is_spread_whole_and_within_each_asset(weights, data):
    power_w = data.draw(st.integers(0, sum(weights)))
    parts = spread(power_w, dict(enumerate(weights)))
    assert sum(parts.values()) == power_w
    assert all(part <= weights[asset] for asset, part in parts.items())


def test_five_days_run_to_lisbons_midnight_across_a_change_of_clock():
    published = datetime(2026, 3, 26, 9, tzinfo=UTC)
    assert days_after(published, 5) == datetime(2026, 3, 31, 23, tzinfo=UTC)


def service(start, end, days=DayType.ALL, first=1, last=30):
    dates = Days(date(2026, 4, first), date(2026, 4, last))
    return Service(dates, (Window(MONTHS, days, 60 * start, 60 * end),))


@pytest.mark.parametrize(
    ("sought", "held", "busy_w"),
    [
        (service(18, 20), [service(20, 22)], 0),
        (service(18, 20), [service(19, 22)], 100),
        (service(18, 20), [service(18, 19), service(19, 20)], 100),
        (service(18, 20), [service(18, 20), service(19, 20)], 200),
        (service(18, 20, DayType.WORKING), [service(18, 20, DayType.NON_WORKING)], 0),
        (service(18, 20, first=11), [service(18, 20, last=10)], 0),
        (service(1, 3, first=11), [service(23, 2, last=10)], 100),
    ],
)
def test_only_windows_that_meet_hold_an_assets_power(sought, held, busy_w):
    assert busy_power(sought, [Claim(7, 100, one) for one in held], Calendar()) == {7: busy_w}
