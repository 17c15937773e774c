from dataclasses import asdict
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, require, user_id_of
from flex.audit.operations import audit
from flex.calendar.rules import start_of
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadOffer, BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import TOO_LATE, require_may_offer
from tenders.reserves.days.queries import MANAGERS, locked
from tenders.reserves.restrictions.models import StartWindow, ThermalOffer
from tenders.reserves.restrictions.queries import THERMAL, is_thermal
from tenders.reserves.rules import starts
from tenders.reserves.units.models import ReserveUnit

NOT_THERMAL = gettext_noop("%(unit)s is not a thermal unit.")
MOST_CENTS = 10**8


def in_window(market_day: MarketDay, now: datetime) -> bool:
    opened = market_day.start_windows.filter(opens_at__lte=now, closes_at__gt=now)
    return now < market_day.tertiary_deadline or opened.exists()


def standing_offer(market_day: MarketDay, unit: ReserveUnit) -> ThermalOffer | None:
    return market_day.thermal_offers.filter(unit=unit, replaced=False).first()


@transaction.atomic
def submit_offer(
    *, market_day: MarketDay, unit: ReserveUnit, sets: starts.StartOffer, now: datetime, by: Actor
) -> ThermalOffer:
    require_may_offer([unit], now=now, by=by)
    market_day = locked(market_day)
    former = standing_offer(market_day, unit)
    if former and former.sets == sets:
        return former
    _check(market_day, unit, sets, former.sets if former else None, now)
    market_day.thermal_offers.filter(unit=unit).update(replaced=True)
    offer = market_day.thermal_offers.create(
        unit=unit, **asdict(sets), submitted_at=now, user_id=user_id_of(by)
    )
    audit("thermal.offered", by=by, subject=offer, day=str(market_day))
    subject = gettext_noop("Start offer for %(day)s received")
    body = gettext_noop("The offer for %(unit)s arrived on %(at)s.")
    notices.tell(
        [unit], subject, body, _url(market_day), day=market_day.day, unit=unit.code, at=now
    )
    return offer


def _check(
    market_day: MarketDay,
    unit: ReserveUnit,
    sets: starts.StartOffer,
    former: starts.StartOffer | None,
    now: datetime,
) -> None:
    if not is_thermal(unit):
        raise BadOffer(NOT_THERMAL, unit=unit.code)
    if not all(0 <= n <= MOST_CENTS for one in asdict(sets).values() for n in one.values()):
        raise BadOffer(gettext_noop("A start's terms run from zero to a million euros."))
    is_open = in_window(market_day, now)
    if now >= start_of(market_day.span.end) or not (former or is_open):
        raise WrongStep(TOO_LATE)
    values = parameters().reserves_on(market_day.day)
    starts.check(sets, former=former, in_window=is_open, values=values)
    is_ordered = market_day.thermal_orders.filter(unit=unit, cancelled_at=None).exists()
    if former and _prices(sets) != _prices(former) and (is_ordered or not is_open):
        raise WrongStep(
            gettext_noop("Prices change only in a window, and only until the unit has an order.")
        )


def _prices(sets: starts.StartOffer) -> list[tuple[int, int]]:
    return [(one.fixed_cents, one.variable_cents) for one in (sets.first, sets.later)]


@transaction.atomic
def open_window(
    *, market_day: MarketDay, opens_at: datetime, closes_at: datetime, now: datetime, by: Actor
) -> StartWindow:
    require(by, *MANAGERS)
    market_day = locked(market_day)
    if not max(opens_at, now) < closes_at <= start_of(market_day.span.end):
        raise BadTerms(
            gettext_noop("A window closes after it opens, in the future, and by the day's end.")
        )
    window, is_new = market_day.start_windows.get_or_create(opens_at=opens_at, closes_at=closes_at)
    if is_new:
        audit("thermal.window_opened", by=by, subject=window, day=str(market_day))
        notices.tell(
            ReserveUnit.objects.filter(retired_at=None, technology__in=THERMAL),
            gettext_noop("A window for start offers for %(day)s"),
            gettext_noop("Start offers may change from %(start)s until %(end)s."),
            _url(market_day),
            day=market_day.day,
            start=opens_at,
            end=closes_at,
        )
    return window


def _url(market_day: MarketDay) -> str:
    return reverse("tenders:restrictions", args=[market_day.pk])
