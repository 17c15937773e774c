"""The transmission operator's values, and national market days that are settled."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.calendar.rules import Days
from flex.files.errors import Place
from settlement.reserves.inputs.operations import import_entries
from settlement.reserves.inputs.rules import Entry
from settlement.reserves.results.models import DayLedger, UnitDay
from settlement.reserves.results.operations import settle_reserves
from settlement.reserves.rules.reported import Reported
from tenders.reserves.band.auctions.models import BandAuction
from tenders.reserves.band.contracts.models import BandContract
from tenders.reserves.rules.periods import periods_of
from tests.factories.day_ahead import stored_prices
from tests.factories.market_days import (
    DAY,
    a_day,
    a_reserve_unit,
    a_unit_programme,
    call,
    offer_reserve,
)

NOW = datetime(2026, 1, 5, 12, tzinfo=UTC)


def an_entry(kind, unit, value, period=None, *, minutes=60, day=DAY, last_day=None):
    number = None if value is None else Decimal(value)
    days, code = Days(day, last_day or day), unit.code if unit else ""
    return Entry(Place("a file").message, Reported(kind), code, days, period, minutes, number)


def store(*entries):
    return import_entries(entries, source="a file", now=NOW, by=SYSTEM)


def report(*args, **more):
    return store(an_entry(*args, **more))


def all_is_usual(day=DAY, last_day=None):
    """No losses, no justified imbalance and no breach, for every unit."""
    kinds = ("loss_factor", "justified_fraction", "breach_share", "signal_ignored")
    store(*(an_entry(kind, None, 0, day=day, last_day=last_day) for kind in kinds))


def hourly(kind, unit, usual, other=None, day=DAY):
    """Report one value for every hour, except those in `other`, by number."""
    hours = range(1, len(periods_of(day, 60)) + 1)
    store(*(an_entry(kind, unit, (other or {}).get(n, usual), n, day=day) for n in hours))


def a_running_unit(provider, code, mw, metered=None, day=DAY, **more):
    """It keeps to a flat programme, except in the hours of `metered`. Below zero, it consumes."""
    activity = "production" if mw >= 0 else "consumption"
    unit = a_reserve_unit(provider, code, **{"activity": activity, **more})
    a_unit_programme(unit, mw, day)
    hourly("metered_energy", unit, mw, metered, day)
    return unit


def a_held_band(unit, first=DAY, last=DAY, tenths=100, price_cents=1200):
    called = datetime(2024, 1, 1, tzinfo=UTC)
    auction = BandAuction.objects.create(
        name=f"Auction {BandAuction.objects.count()}",
        called_at=called,
        deadline=called + timedelta(days=20),
    )
    period = auction.periods.create(
        number=1, first_day=first, last_day=last, need_tenths=tenths, reserve_cents=2000
    )
    return BandContract.objects.create(
        period=period,
        unit=unit,
        tenths=tenths,
        price_cents=price_cents,
        documents_due=first,
        test_request_due=first,
        qualified_from=first,
    )


def settle(days=None):
    return settle_reserves(now=NOW, days=days, by=SYSTEM)


def result_of(code, day=DAY):
    return UnitDay.objects.get(unit__code=code, day=day, is_current=True)


def amounts(code, period=1, day=DAY):
    """Return cents by heading or, for a pending item, its reason."""
    found = {}
    for item in result_of(code, day).items:
        if item.period == period:
            found[item.heading] = item.pending or found.get(item.heading, 0) + item.cents
    return found


def ledger_of(day=DAY):
    return DayLedger.objects.get(day=day, is_current=True)


def the_imbalance_example(provider, other=None):
    """At a day-ahead price of 50 €, 40 MWh are activated at 80 € in the first hour."""
    day, other = a_day(), other or provider
    stored_prices()
    all_is_usual()
    offer_reserve(day, a_running_unit(provider, "GEN", 100, {1: 140}), (1, "up", 40, 80))
    call(day, "up", 40, minutes=60)
    a_running_unit(other, "A", -100, {1: -130})
    report("justified_fraction", a_running_unit(other, "B", 50, {1: 60}), "0.5", 1)
    a_running_unit(other, "C", -100, {1: -125}, activity="retail", in_pool=True)
    a_running_unit(other, "D", -50, {1: -45}, activity="retail", in_pool=True)


def a_unit_day(provider):
    """Its one item is an imbalance in the first hour."""
    stored_prices()
    all_is_usual()
    unit = a_running_unit(provider, None, -10, {1: -11})
    settle()
    return result_of(unit.code)
