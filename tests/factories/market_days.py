"""Market days of the secondary band and tertiary reserve."""

import itertools
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.calendar.rules import day_at, start_of
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.operations import Terms, open_day
from tenders.reserves.programmes.operations import NewProgramme, record_programmes
from tenders.reserves.rules.periods import market_day, periods_of
from tenders.reserves.secondary import operations as secondary
from tenders.reserves.secondary.clearing import clear_round
from tenders.reserves.tertiary import operations as tertiary
from tenders.reserves.tertiary.activations import activate
from tenders.reserves.units.models import ReserveUnit

DAY = date(2025, 6, 2)
HOUR = timedelta(hours=1)
_codes = itertools.count(1)


def a_reserve_unit(provider, code=None, **more):
    values = {"activity": "production", "technology": "reservoir", "max_tenths": 3000, **more}
    code = code or f"UNIT{next(_codes)}"
    return ReserveUnit.objects.get_or_create(code=code, provider=provider, defaults=values)[0]


def terms_for(day, minutes=60, need=(600, 300), **more):
    """Offers close at 19:00 and 20:00 on the eve."""
    start = start_of(market_day(day).start)
    usual = {
        "needs": [need] * len(periods_of(day, minutes)),
        "min_band_tenths": 100,
        "price_cap_cents": 18_000,
        "secondary_deadline": start - 4 * HOUR,
        "tertiary_deadline": start - 3 * HOUR,
    }
    return Terms(**usual | more)


def a_day(day=DAY, minutes=60, **more):
    terms = terms_for(day, minutes, **more)
    now = min(terms.secondary_deadline - 6 * HOUR, timezone.now())
    found = MarketDay.objects.filter(day=day).first()
    return found or open_day(day=day, minutes=minutes, terms=terms, now=now, by=SYSTEM)


def an_open_day():
    return a_day(day_at(timezone.now()) + timedelta(days=3))


def a_running_day():
    """Its deadlines have passed and its auction has cleared, but none of its periods has begun."""
    day, past = day_at(timezone.now()) + timedelta(days=4), timezone.now() - HOUR
    return a_day(day, secondary_deadline=past, tertiary_deadline=past)


def offer_band(day, unit, *blocks, round=None, now=None, by=SYSTEM):
    """Each block is (period, up, down, price). Returns each one's reason."""
    round = round or day.rounds.get(kind="daily")
    sent = [secondary.NewBlock(period, *map(Decimal, numbers)) for period, *numbers in blocks]
    now = now or round.opens_at
    [offer] = secondary.submit_offers(round=round, offers={unit: sent}, now=now, by=by)
    return list(offer.blocks.order_by("pk").values_list("reason", flat=True))


def offer_reserve(day, unit, *blocks, now=None, by=SYSTEM):
    """Each block is (period, direction, MW, price), and perhaps whether it is indivisible."""
    sent = [tertiary.NewBlock(p, d, Decimal(mw), Decimal(x), *r) for p, d, mw, x, *r in blocks]
    now = now or day.opened_at
    [offer] = tertiary.submit_offers(market_day=day, offers={unit: sent}, now=now, by=by)
    return list(offer.blocks.order_by("pk").values_list("reason", flat=True))


def cleared(day):
    round = day.rounds.latest("pk")
    clear_round(round=round, now=round.deadline)
    return day.rounds.latest("pk")


def call(day, direction, mw, *, minute=0, minutes=15, **more):
    """Call reserve so many minutes into the day."""
    start = start_of(day.span.start) + timedelta(minutes=minute)
    asked = {"direction": direction, "need_tenths": 10 * mw, "minutes": minutes, **more}
    return activate(market_day=day, starts_at=start, **asked, now=start, by=SYSTEM)


def a_unit_programme(unit, mw, day=DAY, kind="PHF"):
    """`mw` is one value for the whole day, or one for each period."""
    values = mw if isinstance(mw, list) else [mw] * len(periods_of(day, 60))
    new = NewProgramme(unit, kind, day, [one * 10**6 for one in values])
    return record_programmes([new], now=timezone.now(), by=SYSTEM)[0]


def a_traded_day(provider, day=None):
    """A cleared day on which the provider won band, and was called for reserve, in period 1."""
    day, unit = day or a_day(), a_reserve_unit(provider)
    offer_band(day, unit, (1, 60, 30, 25))
    offer_reserve(day, unit, (1, "up", 30, 60))
    cleared(day)
    call(day, "up", 10)
    return day
