"""Band auctions. Unless told otherwise: 15 MW at up to 20 €, for the second quarter of 2026."""

import itertools
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.calendar.rules import Days, day_at, quarter_at
from tenders.reserves.band.auctions.clearing import clear_auction
from tenders.reserves.band.auctions.offers import submit_offers
from tenders.reserves.band.auctions.operations import Delivery, call_auction
from tenders.reserves.band.contracts import operations as contracts
from tenders.reserves.band.eligibility.operations import assess_unit
from tenders.reserves.band.trials.models import BandDraw
from tenders.reserves.rules.brr import Block
from tenders.reserves.rules.eligibility import DECLARED
from tenders.reserves.units.operations import Details, record_unit
from tests.settlement.pages.site import at

CALLED, DEADLINE = at("2026-01-05 10:00"), at("2026-01-19 17:00")
_numbers = itertools.count(1)


def consumer(provider, mw=15, code=None, assets=()):
    unit = record_unit(
        provider=provider,
        code=code or f"C{next(_numbers)}",
        activity="consumption",
        details=Details(technology="load", max_tenths=300),
        assets=assets,
        by=SYSTEM,
    )
    assess(unit, mw)
    return unit


def assess(unit, mw, met=DECLARED, **more):
    energy = Decimal(mw) * 8760
    return assess_unit(
        unit=unit, met=met, year=2025, energy_mwh=energy, now=CALLED, by=SYSTEM, **more
    )


def delivery(mw=15, first=date(2026, 4, 1), last=date(2026, 6, 30), **more):
    return Delivery(first_day=first, last_day=last, need_tenths=10 * mw, reserve_cents=2000, **more)


def auction(*deliveries, now=CALLED, deadline=DEADLINE):
    name, deliveries = f"Auction {next(_numbers)}", deliveries or [delivery()]
    return call_auction(name=name, deadline=deadline, deliveries=deliveries, now=now, by=SYSTEM)


def open_period():
    """Return the period of an auction that is open by the real clock."""
    now = timezone.now()
    first = day_at(now) + timedelta(60)
    terms = delivery(first=first, last=first + timedelta(90))
    return auction(terms, now=now, deadline=now + timedelta(30)).periods.get()


def offer(period, unit, *blocks, now=CALLED, by=SYSTEM):
    sent = {(period, unit): [Block(Decimal(mw), Decimal(price)) for mw, price in blocks]}
    return submit_offers(auction=period.auction, offers=sent, now=now, by=by)[0]


def clear(period):
    clear_auction(auction=period.auction, now=period.auction.deadline)
    period.refresh_from_db()
    return period


def won(unit, mw=10, terms=None):
    period = auction(terms or delivery(mw)).periods.get()
    offer(period, unit, (mw, 12))
    return clear(period).contracts.get()


def qualified(unit, mw=10, terms=None):
    contract, now = won(unit, mw, terms), at("2026-02-02 10:00")
    contracts.record_documents(contract=contract, day=now.date(), now=now, by=SYSTEM)
    contracts.request_test(contract=contract, now=now, by=SYSTEM)
    contracts.qualify(contract=contract, day=date(2026, 3, 2), by=SYSTEM)
    return contract


def a_test(unit, start, status="notified"):
    """Store a test at a chosen hour, as if it had been drawn."""
    month = Days.month_of(at(start).date())
    inputs = {"seed": "s", "units": [unit.code], "weights": [1] * (len(month.period) // 4)}
    draw, _ = BandDraw.objects.get_or_create(
        month=month.first, defaults={**inputs, "drawn_at": CALLED}
    )
    notified_at = at(start) - timedelta(minutes=20) if status == "notified" else None
    return draw.tests.create(
        unit=unit, position=1, start=quarter_at(at(start)), status=status, notified_at=notified_at
    )
