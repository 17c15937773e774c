"""Consumers of regulation reserve band: contracts since before last month, and an open auction."""

from datetime import datetime, timedelta
from decimal import Decimal

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Days, day_at, midnight, start_of
from flex.topics import national_markets_on
from folga.demo.context import Demo
from tenders.reserves.band.auctions.clearing import clear_auction
from tenders.reserves.band.auctions.models import BandAuction
from tenders.reserves.band.auctions.offers import submit_offers
from tenders.reserves.band.auctions.operations import Delivery, call_auction
from tenders.reserves.band.contracts import operations as contracts
from tenders.reserves.band.eligibility.operations import assess_unit
from tenders.reserves.band.trials.draws import choose_tests, draw_next_month
from tenders.reserves.rules.brr import Block
from tenders.reserves.rules.eligibility import DECLARED, measuring_year
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.operations import Details, record_unit

CONSUMERS = {
    "ACIARIA": ("industry", "Aciaria (synthetic)", 16, [(6, 10), (4, 12), (2, 25)]),
    "CIMENTO": ("aggregator", "Cimenteira (synthetic)", 13, [(4, 12), (7, 12)]),
    "QUIMICA": ("industry", "Fábrica química (synthetic)", 9, [(5, 16), (3, 18)]),
}
"""By code: provider, name, mean MW, and blocks of MW and price."""
SHARED_ASSET = {"ACIARIA": "Fábrica de moldes"}


def build(demo: Demo) -> None:
    if not national_markets_on():
        return
    first = Days.month_of(demo.today.replace(day=1) - ONE_DAY).first
    called = start_of(midnight(first - 60 * ONE_DAY)) + timedelta(hours=10)
    units = [_unit(demo, code, called) for code in CONSUMERS]
    days = Days(first, Days.month_of(demo.today + 100 * ONE_DAY).last)
    past = _auction(days, units, called, called + 21 * ONE_DAY)
    clear_auction(auction=past, now=past.deadline)
    filed = past.deadline + 10 * ONE_DAY
    for contract in past.periods.get().contracts.all():
        contracts.record_documents(contract=contract, day=day_at(filed), now=filed, by=SYSTEM)
        contracts.request_test(contract=contract, now=filed, by=SYSTEM)
        contracts.qualify(contract=contract, day=first - 7 * ONE_DAY, by=SYSTEM)
    draw = draw_next_month(now=demo.now, by=SYSTEM)
    choose_tests(draw=draw, count=1, now=demo.now, by=SYSTEM)
    following = Days(days.last + ONE_DAY, Days.month_of(days.last + 170 * ONE_DAY).last)
    deadline = start_of(midnight(demo.working_day(12))) + timedelta(hours=17)
    _auction(following, units[1:2], demo.now, deadline)


def _unit(demo: Demo, code: str, now: datetime) -> ReserveUnit:
    provider, name, mean_mw, _blocks = CONSUMERS[code]
    unit = record_unit(
        provider=demo.providers[provider],
        code=code,
        activity=ReserveUnit.Activity.CONSUMPTION,
        details=Details(name=name, technology=ReserveUnit.Technology.LOAD, max_tenths=15 * mean_mw),
        assets=[demo.assets[SHARED_ASSET[code]]] if code in SHARED_ASSET else [],
        by=SYSTEM,
    )
    energy = Decimal(24 * len(measuring_year(now.year - 1)) * mean_mw)
    assess_unit(unit=unit, met=DECLARED, year=now.year - 1, energy_mwh=energy, now=now, by=SYSTEM)
    return unit


def _auction(
    days: Days, units: list[ReserveUnit], now: datetime, deadline: datetime
) -> BandAuction:
    terms = Delivery(first_day=days.first, last_day=days.last, need_tenths=150, reserve_cents=2000)
    name = f"BRR {days.first:%Y-%m} (synthetic)"
    auction = call_auction(name=name, deadline=deadline, deliveries=[terms], now=now, by=SYSTEM)
    period = auction.periods.get()
    for unit in units:
        blocks = [Block(Decimal(mw), Decimal(price)) for mw, price in CONSUMERS[unit.code][3]]
        submit_offers(auction=auction, offers={(period, unit): blocks}, now=now, by=SYSTEM)
    return auction
