from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db import transaction

from flex.access.roles import Actor, require
from flex.audit.operations import audit
from flex.calendar.rules import start_of
from flex.errors import gettext_noop
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.queries import MANAGERS, locked
from tenders.reserves.rules.periods import market_day as span_of
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.secondary.judging import judge_again
from tenders.reserves.secondary.models import SecondaryPeriod, SecondaryRound

MOST_TENTHS = 1_000_000
_DEADLINES = gettext_noop(
    "Send secondary band offers before %(secondary)s, and tertiary ones before %(tertiary)s."
)


@dataclass(frozen=True, kw_only=True)
class Terms:
    needs: Sequence[tuple[int, int]]
    """Tenths of a MW of secondary band, up and down, for each period in order."""
    min_band_tenths: int
    secondary_deadline: datetime
    tertiary_deadline: datetime
    price_cap_cents: int | None = None
    tertiary_up_tenths: int | None = None
    tertiary_down_tenths: int | None = None


@transaction.atomic
def open_day(*, day: date, minutes: int, terms: Terms, now: datetime, by: Actor) -> MarketDay:
    require(by, *MANAGERS)
    _check(terms, day, minutes, now)
    market_day, is_new = MarketDay.objects.get_or_create(
        day=day, defaults={"minutes": minutes, "opened_at": now, **_of_the_day(terms)}
    )
    if not is_new:
        raise WrongStep(gettext_noop("That market day has already been opened."))
    daily = market_day.rounds.create(
        kind=SecondaryRound.Kind.DAILY, opens_at=now, deadline=terms.secondary_deadline
    )
    SecondaryPeriod.objects.bulk_create(
        SecondaryPeriod(
            round=daily, start=span.start, end=span.end, need_up_tenths=up, need_down_tenths=down
        )
        for span, (up, down) in zip(market_day.periods, terms.needs, strict=True)
    )
    audit("market_day.opened", by=by, subject=market_day, day=day.isoformat())
    _announce(gettext_noop("The reserve markets for %(day)s are open"), market_day, terms)
    return market_day


@transaction.atomic
def amend_day(*, market_day: MarketDay, terms: Terms, now: datetime, by: Actor) -> None:
    """Change the terms while every offer is still sealed. Standing offers are judged again."""
    require(by, *MANAGERS)
    market_day = locked(market_day)
    if not may_amend(market_day, now):
        raise WrongStep(gettext_noop("The terms cannot change once a deadline has passed."))
    _check(terms, market_day.day, market_day.minutes, now)
    if terms == terms_of(market_day):
        return
    MarketDay.objects.filter(pk=market_day.pk).update(**_of_the_day(terms))
    market_day.rounds.update(deadline=terms.secondary_deadline)
    daily = SecondaryRound.objects.get(market_day=market_day)
    periods = list(daily.periods.order_by("start"))
    for period, needs in zip(periods, terms.needs, strict=True):
        period.need_up_tenths, period.need_down_tenths = needs
    SecondaryPeriod.objects.bulk_update(periods, ["need_up_tenths", "need_down_tenths"])
    judge_again(daily)
    audit("market_day.amended", by=by, subject=market_day, day=market_day.day.isoformat())
    subject = gettext_noop("The reserve markets for %(day)s have new terms: check your offers")
    _announce(subject, market_day, terms)


@transaction.atomic
def publish_offers(*, market_day: MarketDay, now: datetime, by: Actor) -> None:
    require(by, *MANAGERS)
    market_day = locked(market_day)
    if market_day.published_at:
        return
    if not may_publish(market_day, now):
        raise WrongStep(
            gettext_noop("Offers are published once the day is over and its auctions have cleared.")
        )
    market_day.published_at = now
    market_day.save(update_fields=["published_at"])
    audit("market_day.published", by=by, subject=market_day, day=market_day.day.isoformat())


def may_amend(market_day: MarketDay, now: datetime) -> bool:
    sealed = all(now < one.deadline and not one.cleared_at for one in market_day.rounds.all())
    return sealed and now < market_day.tertiary_deadline


def may_publish(market_day: MarketDay, now: datetime) -> bool:
    is_over = now >= start_of(market_day.span.end)
    return is_over and all(one.cleared_at for one in market_day.rounds.all())


def terms_of(market_day: MarketDay) -> Terms:
    daily = market_day.rounds.get(kind=SecondaryRound.Kind.DAILY)
    return Terms(
        needs=list(
            daily.periods.order_by("start").values_list("need_up_tenths", "need_down_tenths")
        ),
        secondary_deadline=daily.deadline,
        **_of_the_day(market_day),
    )


def _of_the_day(source: Terms | MarketDay) -> dict[str, Any]:
    names = ("min_band_tenths", "price_cap_cents", "tertiary_deadline")
    return {n: getattr(source, n) for n in (*names, "tertiary_up_tenths", "tertiary_down_tenths")}


def _check(terms: Terms, day: date, minutes: int, now: datetime) -> None:
    if len(terms.needs) != (count := len(periods_of(day, minutes))):
        template = gettext_noop(
            "That day has %(count)s periods, and needs are given for %(given)s."
        )
        raise BadTerms(template, count=count, given=len(terms.needs))
    for number, needs in enumerate(terms.needs, start=1):
        if not all(0 < need <= MOST_TENTHS for need in needs):
            template = gettext_noop("Period %(period)s needs from 0.1 to 100,000 MW each way.")
            raise BadTerms(template, period=number)
    for deadline in (terms.secondary_deadline, terms.tertiary_deadline):
        if not now < deadline <= start_of(span_of(day).start):
            raise BadTerms(
                gettext_noop(
                    "Each deadline must be in the future, and no later than 23:00 on the eve of "
                    "the market day."
                )
            )


def _announce(subject: str, market_day: MarketDay, terms: Terms) -> None:
    deadlines = {"secondary": terms.secondary_deadline, "tertiary": terms.tertiary_deadline}
    url = notices.day_url(market_day)
    notices.tell(None, subject, _DEADLINES, url, day=market_day.day, **deadlines)
