from datetime import datetime
from fractions import Fraction

from django.db.models import Q, QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.calendar.rules import ONE_DAY, Days
from tenders.reserves.days import queries as days_queries
from tenders.reserves.rules.periods import market_day, market_day_of, market_days
from tenders.reserves.secondary.models import (
    ExceptionalBand,
    SecondaryAward,
    SecondaryBlock,
    SecondaryOffer,
    SecondaryPeriod,
    SecondaryRound,
)


def rounds_visible_to(user: Viewer) -> QuerySet[SecondaryRound]:
    rounds = SecondaryRound.objects.filter(market_day__in=days_queries.visible_to(user))
    return rounds.select_related("market_day")


def visible_to(user: Viewer, now: datetime) -> QuerySet[SecondaryOffer]:
    """A provider sees its own offers. Staff see none before the round's deadline has passed."""
    offers = restrict(SecondaryOffer.objects.all(), user, provider="unit__provider")
    return offers.filter(round__deadline__lte=now) if access_of(user).is_staff else offers


def blocks_visible_to(user: Viewer, now: datetime) -> QuerySet[SecondaryBlock]:
    """Return the standing blocks of the offers that a user sees, and of published days."""
    seen = Q(offer__in=visible_to(user, now))
    if access_of(user).roles:
        seen |= Q(offer__round__market_day__published_at__isnull=False)
    return SecondaryBlock.objects.filter(seen, offer__replaced_at=None)


def awards_visible_to(user: Viewer) -> QuerySet[SecondaryAward]:
    return restrict(SecondaryAward.objects.all(), user, provider="unit__provider")


def exceptional_visible_to(user: Viewer) -> QuerySet[ExceptionalBand]:
    return restrict(ExceptionalBand.objects.all(), user, provider="unit__provider")


def cleared_periods(days: Days) -> QuerySet[SecondaryPeriod]:
    """Return needs, totals and prices. `round.kind` tells daily from additional auctions."""
    span = market_days(days)
    rows = SecondaryPeriod.objects.filter(
        start__gte=span.start, start__lt=span.end, is_met__isnull=False
    )
    return rows.select_related("round__market_day").order_by("start", "pk")


def awards_on(days: Days) -> QuerySet[SecondaryAward]:
    """Each has `period.span`, `period.price_cents` and `period.round.kind`."""
    rows = SecondaryAward.objects.filter(period__in=cleared_periods(days))
    return rows.select_related("unit", "period__round").order_by("period__start", "pk")


def exceptional_on(days: Days) -> QuerySet[ExceptionalBand]:
    """`cents` pays the band. `rules.exceptional` prices `redispatch_wh`, once Pup is known."""
    rows = ExceptionalBand.objects.filter(market_day__day__range=(days.first, days.last))
    return rows.select_related("unit").order_by("start", "pk")


def marginal_cents(days: Days) -> dict[int, int]:
    """Return the daily auction's price for the period of each quarter-hour that has one."""
    periods = cleared_periods(days).filter(round__kind=SecondaryRound.Kind.DAILY)
    return {q: one.price_cents for one in periods if one.price_cents is not None for q in one.span}


def price_or_recent_mean(quarter: int) -> Fraction | None:
    """Return a quarter-hour's price or else the mean of that period's in the seven days before."""
    day = market_day_of(quarter)
    week = Days(day - 7 * ONE_DAY, day - ONE_DAY)
    prices = marginal_cents(Days(week.first, day))
    if quarter in prices:
        return Fraction(prices[quarter])
    offset = quarter - market_day(day).start
    same = [span.start + offset for span in map(market_day, week) if offset < len(span)]
    known = [prices[one] for one in same if one in prices]
    return Fraction(sum(known), len(known)) if known else None


def held_band(days: Days) -> dict[tuple[int, int], tuple[int, int]]:
    """Return tenths up and down, from all rounds and assignments, by unit's id and quarter-hour."""
    sizes = ("unit", "up_tenths", "down_tenths")
    held: dict[tuple[int, int], tuple[int, int]] = {}
    for unit, up, down, start, end in (
        *awards_on(days).values_list(*sizes, "period__start", "period__end"),
        *exceptional_on(days).values_list(*sizes, "start", "end"),
    ):
        for quarter in range(start, end):
            before = held.get((unit, quarter), (0, 0))
            held[unit, quarter] = before[0] + up, before[1] + down
    return held
