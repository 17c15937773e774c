"""Calling an auction, and calling it off."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import combinations

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import ALL_DAYS, Calendar, Days, day_at, start_of
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from tenders.reserves.band.auctions.models import BandAuction, BandPeriod
from tenders.reserves.band.auctions.queries import cover_of, locked, repeat_of
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.notices import tell
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.rules.periods import market_day
from tenders.reserves.units.models import ReserveUnit

MOST_PERIODS = 12
MOST_DAYS = 1_830
MOST_MW = 100_000
MOST_CENTS = 10_000_000


@dataclass(frozen=True, kw_only=True)
class Delivery:
    first_day: date
    last_day: date
    need_tenths: int
    reserve_cents: int
    repeats: BandPeriod | None = None

    @property
    def days(self) -> Days:
        return Days(self.first_day, self.last_day)


def earliest_deadline(now: datetime) -> date:
    today = day_at(now)
    return Calendar().add_working_days(today, parameters().reserves_on(today).brr_call_working_days)


@transaction.atomic
def call_auction(
    *, name: str, deadline: datetime, deliveries: Sequence[Delivery], now: datetime, by: Actor
) -> BandAuction:
    require(by, *MANAGERS)
    if deadline <= now or day_at(deadline) < earliest_deadline(now):
        template = gettext_noop("An auction called today can close on %(day)s at the earliest.")
        raise BadTerms(template, day=earliest_deadline(now))
    if not 1 <= len(deliveries) <= MOST_PERIODS:
        raise BadTerms(gettext_noop("Give from 1 to %(most)s delivery periods."), most=MOST_PERIODS)
    for number, delivery in enumerate(deliveries, start=1):
        _check(delivery, number, deadline)
    if any(one.days.overlaps(other.days) for one, other in combinations(deliveries, 2)):
        raise BadTerms(gettext_noop("The delivery periods of one auction cannot overlap."))
    auction, is_new = BandAuction.objects.get_or_create(
        name=name, defaults={"called_at": now, "deadline": deadline}
    )
    if not is_new:
        raise WrongStep(gettext_noop("There is already an auction with that name."))
    for number, delivery in enumerate(deliveries, start=1):
        auction.periods.create(number=number, **vars(delivery))
    audit("band.called", by=by, subject=auction, auction=name)
    subject = gettext_noop("Band auction “%(auction)s” is open")
    _announce(auction, subject, gettext_noop("Send your offers before %(deadline)s."))
    return auction


def _check(delivery: Delivery, number: int, deadline: datetime) -> None:
    days = delivery.days
    if not 1 <= len(days) <= MOST_DAYS or days & ALL_DAYS != days:
        template = gettext_noop("Period %(period)s must last from one day to five years.")
    elif start_of(market_day(days.first).start) <= deadline:
        template = gettext_noop("Period %(period)s must begin after the deadline for offers.")
    elif delivery.need_tenths % 10 or not 0 < delivery.need_tenths <= 10 * MOST_MW:
        template = gettext_noop("Period %(period)s needs a whole number of MW, from 1 to 100,000.")
    elif not 0 <= delivery.reserve_cents <= MOST_CENTS:
        template = gettext_noop("Period %(period)s needs a reserve price from 0 to 100,000 €/MW/h.")
    else:
        if delivery.repeats:
            _check_repeat(delivery, delivery.repeats)
        return
    raise BadTerms(template, period=number)


def lacking_tenths(period: BandPeriod) -> int:
    """Return what a repeat auction may buy, in whole MW, or 0 if there can be none."""
    if period.awarded_tenths is None or repeat_of(period):
        return 0
    cover = cover_of(period)
    return max(period.need_tenths - cover.tenths // 10 * 10, 0) if cover.repeat_possible else 0


def _check_repeat(delivery: Delivery, period: BandPeriod) -> None:
    locked(period.auction)
    period.refresh_from_db()
    if not (lacking := lacking_tenths(period)):
        raise WrongStep(
            gettext_noop("Only a cleared period that fell short enough is repeated, and only once.")
        )
    if delivery.need_tenths > lacking or delivery.days & period.days != delivery.days:
        template = gettext_noop("The repeat may buy at most %(mw)s MW, within %(first)s–%(last)s.")
        raise BadTerms(template, mw=lacking // 10, first=period.first_day, last=period.last_day)


@transaction.atomic
def cancel_auction(*, auction: BandAuction, because: str, now: datetime, by: Actor) -> None:
    """Only while the offers are sealed, so that nobody can cancel a price that they dislike."""
    require(by, *MANAGERS)
    if (auction := locked(auction)).cancelled_at:
        return
    if not auction.is_open(now):
        raise WrongStep(gettext_noop("An auction cannot be cancelled after its deadline."))
    auction.cancelled_at, auction.cancelled_because = now, because
    auction.save()
    audit("band.cancelled", by=by, subject=auction, auction=auction.name, because=because)
    subject = gettext_noop("Band auction “%(auction)s” was cancelled")
    _announce(auction, subject, gettext_noop("Its offers stay sealed, and bind nobody."))


def url_of(auction: BandAuction) -> str:
    return reverse("tenders:band-auction", args=[auction.pk])


def _announce(auction: BandAuction, subject: str, body: str) -> None:
    units = ReserveUnit.objects.filter(retired_at=None, activity=ReserveUnit.Activity.CONSUMPTION)
    tell(units, subject, body, url_of(auction), auction=auction.name, deadline=auction.deadline)
