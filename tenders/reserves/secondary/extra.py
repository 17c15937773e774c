"""Band beyond the daily auction: additional rounds, and what the operator assigns directly."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from math import ceil

from django.db import transaction
from django.urls import reverse

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.calendar.rules import Period, start_of
from flex.errors import gettext_noop
from flex.numbers import rounded
from flex.parameters.queries import parameters
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadTerms, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import NO_SUCH_PERIOD
from tenders.reserves.days.queries import MANAGERS, locked
from tenders.reserves.rules.exceptional import exceptional_band_cents
from tenders.reserves.rules.needs import additional_band
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.secondary.judging import held_tenths
from tenders.reserves.secondary.models import ExceptionalBand, SecondaryRound
from tenders.reserves.secondary.queries import price_or_recent_mean
from tenders.reserves.units.models import ReserveUnit

OPENS_AFTER, CLOSES_AFTER = timedelta(minutes=10), timedelta(minutes=25)
"""From the PHF's publication (ISEL 2015 §3.1.7)."""


@transaction.atomic
def open_additional_round(
    *,
    market_day: MarketDay,
    change: int,
    step_mw: Decimal,
    published_at: datetime,
    needs: tuple[int, int] | None = None,
    now: datetime,
    by: Actor,
) -> SecondaryRound:
    """Auction the quarter-hour on each side of `change`, the first quarter-hour of an hour."""
    require(by, *MANAGERS)
    market_day = _after_the_daily_auction(market_day)
    quarters = [quarter for quarter in (change - 1, change) if quarter in market_day.span]
    if change % 4 or not quarters:
        raise BadTerms(gettext_noop("The change must fall on one of the market day's hours."))
    up, down = _additional_needs(market_day, step_mw, needs)
    deadline = published_at + CLOSES_AFTER
    if not now < deadline <= start_of(quarters[0]):
        raise BadTerms(
            gettext_noop(
                "Offers close 25 minutes after the PHF is published. That must be in the future, "
                "and before the band is due."
            )
        )
    if market_day.rounds.filter(cleared_at=None, periods__start__in=quarters).exists():
        raise WrongStep(gettext_noop("An auction for that change has yet to clear."))
    round = market_day.rounds.create(
        kind=SecondaryRound.Kind.ADDITIONAL, opens_at=published_at + OPENS_AFTER, deadline=deadline
    )
    for start in quarters:
        round.periods.create(start=start, end=start + 1, need_up_tenths=up, need_down_tenths=down)
    audit("secondary.additional_opened", by=by, subject=round, day=str(market_day), step=step_mw)
    notices.tell(
        None,
        gettext_noop("Additional band auction for %(span)s"),
        gettext_noop("It takes offers from %(opens)s until %(deadline)s."),
        reverse("tenders:secondary-round", args=[round.pk]),
        span=Period(quarters[0], quarters[-1] + 1),
        opens=round.opens_at,
        deadline=deadline,
    )
    return round


def _additional_needs(
    market_day: MarketDay, step_mw: Decimal, needs: tuple[int, int] | None
) -> tuple[int, int]:
    """Without stated needs, the least band is split two up to one down."""
    values = parameters().reserves_on(market_day.day)
    if (least_mw := additional_band(step_mw, values)) is None:
        template = gettext_noop("Only a step above %(least)s MW calls for an additional auction.")
        raise BadTerms(template, least=values.additional_band_step_mw)
    least = ceil(least_mw * 10)
    third = -(-least // 3)
    if needs and (min(needs) <= 0 or sum(needs) < least):
        template = gettext_noop("That step calls for both directions, and %(least)s MW in all.")
        raise BadTerms(template, least=megawatts(least))
    return needs or (2 * third, third)


@transaction.atomic
def assign_exceptional_band(
    *,
    market_day: MarketDay,
    unit: ReserveUnit,
    periods: Sequence[int],
    up_tenths: int,
    down_tenths: int,
    redispatch_wh: int = 0,
    grounds: str,
    now: datetime,
    by: Actor,
) -> list[ExceptionalBand]:
    """Assign the same band, and the same redispatch, in each of these numbered periods."""
    require(by, Role.DISPATCHER)
    market_day = _after_the_daily_auction(market_day)
    tenths, values = up_tenths + down_tenths, parameters().reserves_on(market_day.day)
    if min(up_tenths, down_tenths) < 0 or not tenths or not periods or unit.retired_at:
        raise BadTerms(gettext_noop("Give some band, in at least one period, to an active unit."))
    held, rows = held_tenths(market_day), []
    for number in periods:
        span = _free_period(market_day, unit, number, now)
        limit = unit.band_limit_tenths
        if limit is not None and tenths + max(held[unit.pk, quarter] for quarter in span) > limit:
            template = gettext_noop("In period %(period)s, %(unit)s would pass its limit of band.")
            raise BadTerms(template, period=number, unit=unit.code)
        marginal = _marginal_cents(span, number)
        row = market_day.exceptional_bands.create(
            unit=unit,
            start=span.start,
            end=span.end,
            up_tenths=up_tenths,
            down_tenths=down_tenths,
            marginal_cents=marginal,
            cents=exceptional_band_cents(tenths=tenths, marginal=marginal, values=values),
            redispatch_wh=redispatch_wh,
            grounds=grounds,
            assigned_at=now,
        )
        rows.append(row)
    audit("secondary.exceptional", by=by, subject=rows[0], unit=unit.code, day=str(market_day))
    notices.tell(
        [unit],
        gettext_noop("%(unit)s was assigned exceptional band"),
        gettext_noop("Hold %(up)s MW up and %(down)s MW down: %(span)s."),
        notices.day_url(market_day),
        unit=unit.code,
        up=megawatts(up_tenths),
        down=megawatts(down_tenths),
        span=Period(rows[0].start, rows[-1].end),
    )
    return rows


def _after_the_daily_auction(market_day: MarketDay) -> MarketDay:
    market_day = locked(market_day)
    if market_day.rounds.filter(kind=SecondaryRound.Kind.DAILY, cleared_at=None).exists():
        raise WrongStep(gettext_noop("The daily auction must clear first."))
    return market_day


def _free_period(market_day: MarketDay, unit: ReserveUnit, number: int, now: datetime) -> Period:
    spans = market_day.periods
    if not 1 <= number <= len(spans):
        raise BadTerms(NO_SUCH_PERIOD, period=number, first=1, last=len(spans))
    span = spans[number - 1]
    if start_of(span.end) <= now:
        raise WrongStep(gettext_noop("Period %(period)s is over."), period=number)
    if unit.exceptional_bands.filter(start=span.start).exists():
        template = gettext_noop("%(unit)s already has exceptional band in period %(period)s.")
        raise WrongStep(template, unit=unit.code, period=number)
    return span


def _marginal_cents(span: Period, number: int) -> int:
    if (price := price_or_recent_mean(span.start)) is None:
        template = gettext_noop(
            "Period %(period)s has no band price, on this day or in the seven before it."
        )
        raise WrongStep(template, period=number)
    return rounded(price)
