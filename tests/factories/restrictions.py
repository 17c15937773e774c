"""Offers, limits, needs and thermal runs of technical restrictions."""

from datetime import timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.calendar.rules import start_of
from tenders.reserves.programmes.operations import NewProgramme, record_programmes
from tenders.reserves.restrictions.limits.operations import set_limits
from tenders.reserves.restrictions.needs.operations import confirm_solution
from tenders.reserves.restrictions.needs.solving import Need, propose
from tenders.reserves.restrictions.pairs.operations import submit_offers
from tenders.reserves.restrictions.thermal.offers import submit_offer
from tenders.reserves.restrictions.thermal.orders import order_run
from tenders.reserves.rules.starts import StartOffer, Terms
from tenders.reserves.tertiary.operations import NewBlock
from tests.factories.market_days import a_day, a_reserve_unit

FIRST, LATER = Terms(1_200_000, 9000, 180, 30), Terms(500_000, 10_000, 60, 30)


def at(day, hours):
    return start_of(day.span.start) + timedelta(hours=hours)


def programme(day, unit, mw, kind="PDBF", now=None):
    """`mw` is one value for the whole day, or one for each hour or quarter-hour."""
    values = mw if isinstance(mw, list) else [mw] * len(day.periods)
    new = NewProgramme(unit, kind, day.day, [one * 10**6 for one in values])
    record_programmes([new], now=now or day.opened_at, by=SYSTEM)
    return unit


def a_plant(provider, day, code=None, mw=100, **more):
    return programme(day, a_reserve_unit(provider, code, **more), mw)


def a_thermal_unit(provider, day, code=None, mw=0):
    return a_plant(provider, day, code, mw, technology="gas", min_tenths=400)


def offer_pairs(day, unit, *pairs, now=None, by=SYSTEM):
    """Each pair is (period, direction, MW, price)."""
    sent = [NewBlock(n, way, Decimal(mw), Decimal(price)) for n, way, mw, price in pairs]
    return submit_offers(market_day=day, offers={unit: sent}, now=now or day.opened_at, by=by)[0]


def limit(day, unit, *, periods=range(1, 2), **tenths):
    return set_limits(
        market_day=day, unit=unit, periods=periods, **tenths, now=day.opened_at, by=SYSTEM
    )


def a_need(direction, mw, *units, stage="PDBF", periods=range(1, 2)):
    terms = {"stage": stage, "direction": direction, "periods": periods, "need_tenths": 10 * mw}
    return Need(**terms, units=units, grounds="A line is out")


def solve(day, *args, **more):
    need, now = a_need(*args, **more), day.tertiary_deadline
    digest = propose(day, need, now).digest
    return confirm_solution(market_day=day, need=need, digest=digest, now=now, by=SYSTEM)


def offer_start(day, unit, first=FIRST, later=LATER, now=None):
    sets, now = StartOffer(first, later), now or day.opened_at
    return submit_offer(market_day=day, unit=unit, sets=sets, now=now, by=SYSTEM)


def run(day, unit, start=8, end=16, mw=50, *, kind="start", stage="PDVD", now=None):
    """Order a run, from and to so many hours into the day."""
    times = {"starts_at": at(day, start), "ends_at": at(day, end)}
    terms = {"kind": kind, "stage": stage, "tenths": 10 * mw, "grounds": "Voltage support"}
    now = now or day.tertiary_deadline
    return order_run(market_day=day, unit=unit, **times, **terms, now=now, by=SYSTEM)


def a_restriction(provider, day=None):
    day = day or a_day()
    unit = a_plant(provider, day)
    offer_pairs(day, unit, (1, "up", 20, 40))
    return solve(day, "up", 10, unit)


def a_run(provider, day=None):
    day = day or a_day()
    unit = a_thermal_unit(provider, day)
    offer_start(day, unit)
    return run(day, unit)
