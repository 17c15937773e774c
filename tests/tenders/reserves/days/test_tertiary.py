from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

import pytest

from flex.access.roles import SYSTEM
from flex.assets.rules import Direction
from flex.calendar.rules import Days, start_of
from flex.programmes.operations import store_programme
from flex.programmes.rules import Source, Version
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.programmes.queries import programmes_w
from tenders.reserves.tertiary import queries
from tenders.reserves.tertiary.activations import activate
from tenders.reserves.tertiary.models import TertiaryAward, TertiaryBlock
from tenders.reserves.tertiary.operations import flag_blocks, set_aside_for_restriction
from tests.factories.market_days import (
    DAY,
    a_day,
    a_reserve_unit,
    a_unit_programme,
    call,
    cleared,
    offer_band,
    offer_reserve,
)
from tests.factories.tenders import an_asset

SECOND, DAYS = timedelta(seconds=1), Days(DAY, DAY)


@pytest.fixture
def day(db):
    day = a_day()
    DayAheadPrices.objects.create(day=DAY, minutes=60, cents=[5_000] * 24, stored_at=day.opened_at)
    return day


def awards(activation):
    rows = TertiaryAward.objects.filter(clearing__activation=activation).order_by("pk")
    return [(row.unit.code, row.tenths, row.wh, row.cents) for row in rows]


def test_an_activation_pays_the_marginal_price_and_refuses_bad_blocks(day, provider):
    offer_reserve(day, a_reserve_unit(provider, "UA"), (1, "up", 30, 60))
    offer_reserve(day, a_reserve_unit(provider, "UB"), (1, "up", 40, 75))
    bad = (1, "up", 20, 55, True), (1, "up", "0.05", 5)
    assert offer_reserve(day, a_reserve_unit(provider), *bad) == ["indivisible", "bad_format"]
    paid = [("UA", 300, 7_500_000, 56_250), ("UB", 200, 5_000_000, 37_500)]
    assert awards(call(day, "up", 50)) == paid
    assert queries.marginal_cents(DAYS)[day.span.start, Direction.UP] == 7_500
    assert queries.upward_prices(DAYS) == {day.span.start: [6_000, 7_500]}


def test_withheld_headroom_is_called_last_at_the_day_ahead_price(day, provider):
    offer_reserve(day, a_reserve_unit(provider, "UA"), (1, "down", 20, 20))
    a_unit_programme(a_reserve_unit(provider, "UB", obliged=True, min_tenths=750), 100)
    paid = [("UA", 200, 5_000_000, -10_000), ("UB", 100, 2_500_000, -12_500)]
    assert awards(call(day, "down", 30)) == paid
    assert call(day, "down", 20).clearings.get().shortfall_tenths == 50


def test_headroom_leaves_out_band_and_restricted_blocks(day, provider):
    unit = a_reserve_unit(provider, "UA", obliged=True)
    a_unit_programme(unit, 200, kind="PDBF")
    offer_band(day, unit, (1, 60, 30, 10))
    offer_reserve(day, unit, (1, "up", 30, 60))
    cleared(day)
    ids = [TertiaryBlock.objects.get().pk]
    flag_blocks(market_day=day, ids=ids, restricted=True, now=day.tertiary_deadline, by=SYSTEM)
    assert awards(call(day, "up", 100, minutes=60)) == [("UA", 100, 10_000_000, 50_000)]


def test_a_pump_gives_upward_reserve_by_pumping_less(day, provider):
    pump = a_reserve_unit(provider, "UP", obliged=True, activity="consumption")
    a_unit_programme(pump, -40)
    assert awards(call(day, "up", 100, minutes=60)) == [("UP", 400, 40_000_000, 200_000)]


def test_an_automatic_block_needs_a_day_ahead_price(provider):
    day = a_day()
    a_unit_programme(a_reserve_unit(provider, obliged=True), 100)
    with pytest.raises(WrongStep, match="day-ahead"):
        call(day, "up", 10)
    assert not day.activations.exists()


def test_a_reversal_releases_the_latest_first_and_then_uses_the_other_curve(day, provider):
    offer_reserve(day, a_reserve_unit(provider, "A"), (1, "up", 30, 60), (1, "down", 20, 20))
    offer_reserve(day, a_reserve_unit(provider, "B"), (1, "up", 40, 80))
    first = call(day, "up", 30, minutes=60)
    assert awards(call(day, "up", 20, minutes=60)) == [("B", 200, 20_000_000, 160_000)]
    assert awards(call(day, "down", 25, minute=15)) == [
        ("A", -50, -1_250_000, -7_500),
        ("B", -200, -5_000_000, -40_000),
    ]
    assert awards(call(day, "down", 60, minute=30, minutes=30)) == [
        ("A", -300, -15_000_000, -90_000),
        ("B", -200, -10_000_000, -80_000),
        ("A", 100, 5_000_000, -10_000),
    ]
    assert awards(first) == [("A", 300, 30_000_000, 180_000)]


def test_an_activation_is_cut_where_a_period_or_another_activation_ends(day, provider):
    blocks = (1, "up", 10, 60), (1, "up", 10, 90), (2, "up", 10, 120)
    offer_reserve(day, a_reserve_unit(provider), *blocks)
    call(day, "up", 10, minute=30, minutes=18)
    stretches = call(day, "up", 10, minute=42, minutes=30).clearings.order_by("starts_at")
    found = [(one.minutes, one.price_cents, one.awards.get().cents) for one in stretches]
    assert found == [(6, 9_000, 9_000), (12, 6_000, 12_000), (12, 12_000, 24_000)]


def test_a_restriction_takes_the_dearest_blocks_which_then_set_no_price(day, provider):
    unit = a_reserve_unit(provider, "UA")
    offer_reserve(day, unit, (1, "up", 10, 60), (1, "up", 10, 90))
    span = day.periods[0]
    set_aside_for_restriction(unit=unit, span=span, direction=Direction.UP, tenths=100, by=SYSTEM)
    assert awards(call(day, "up", 20, minutes=60)) == [("UA", 100, 10_000_000, 60_000)]


def test_starting_a_thermal_unit_too_soon_and_too_briefly_is_a_warning(day, provider):
    unit = a_reserve_unit(provider, "GAS", technology="gas")
    a_unit_programme(unit, [200] + [0] * 23)
    offer_reserve(day, unit, *[(period, "up", 50, 90) for period in (1, 3, 6)])
    assert call(day, "up", 50).warnings == []
    assert call(day, "up", 50, minute=120).warnings == [["GAS", "off", 4], ["GAS", "on", 4]]
    assert call(day, "up", 50, minute=300).warnings == [["GAS", "on", 4]]


def test_a_first_offer_is_due_by_the_deadline_and_takes_six_updates(day, provider):
    unit, late = a_reserve_unit(provider), day.tertiary_deadline + SECOND
    with pytest.raises(WrongStep, match="deadline"):
        offer_reserve(day, unit, (1, "up", 10, 60), now=late)
    offer_reserve(day, unit, (1, "up", 10, 60))
    for price in (61, 62, 62, 63, 64, 65, 66):
        offer_reserve(day, unit, (1, "up", 10, price), now=late)
    with pytest.raises(WrongStep, match="6 updates"):
        offer_reserve(day, unit, (1, "up", 10, 67), now=late)
    assert queries.upward_offers(DAYS)[unit.pk, day.span.start] == [(Decimal(10), 6_600)]


def test_an_update_changes_no_period_that_has_begun_and_sheds_no_flag(day, provider):
    unit, now = a_reserve_unit(provider), start_of(day.span.start)
    offer_reserve(day, unit, (1, "up", 10, 60), (2, "up", 10, 60))
    ids = [TertiaryBlock.objects.latest("pk").pk]
    flag_blocks(market_day=day, ids=ids, restricted=True, now=now, by=SYSTEM)
    reasons = offer_reserve(day, unit, (1, "up", 10, 99), (2, "up", 10, 99), now=now)
    assert reasons == ["period_closed", ""]
    standing = queries.valid_blocks(day.span).values_list("price", "restricted")
    assert list(standing) == [(60, False), (99, True)]


def test_an_activation_waits_for_the_deadline_stays_in_its_day_and_is_made_once(day):
    asked = {"direction": "up", "need_tenths": 10, "minutes": 15, "by": SYSTEM}
    with pytest.raises(WrongStep, match="sealed"):
        activate(market_day=day, starts_at=start_of(day.span.start), now=day.opened_at, **asked)
    with pytest.raises(BadTerms, match="within its market day"):
        call(day, "up", 10, minute=24 * 60 - 14)
    key = uuid4()
    assert call(day, "up", 10, key=key) == call(day, "up", 10, key=key)


def test_the_last_programme_counts_and_a_missing_kind_takes_the_one_before(provider):
    unit, quarter = a_reserve_unit(provider), a_day().span.start
    for kind, mw in (("PDBF", 10), ("PHOF", 40), ("PDBF", 20), ("PDBF", 20)):
        a_unit_programme(unit, mw, kind=kind)
    assert unit.programmes.count() == 3
    assert programmes_w([unit], "PHF", DAYS)[unit.pk][quarter] == 20_000_000
    assert programmes_w([unit], "PHOF", DAYS)[unit.pk][quarter] == 40_000_000
    assert programmes_w([unit], "PHF", DAYS, exact=True) == {unit.pk: {}}


def test_a_unit_without_a_programme_has_that_of_its_assets(provider):
    unit, start = a_reserve_unit(provider), a_day().span.start
    unit.assets.set([an_asset(provider), an_asset(provider)])
    for asset, watts in zip(unit.assets.all(), ((500, 600), (-200,)), strict=True):
        version = Version(Source.REFERENCE, start_of(start - 50), start, 15, watts)
        store_programme(asset=asset, version=version, by=SYSTEM)
    assert programmes_w([unit], "PHF", DAYS) == {unit.pk: {start: 300}}
