from collections import defaultdict
from datetime import datetime
from decimal import Decimal

from django.db.models import Q, QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.assets.rules import Direction
from flex.calendar.rules import Days, Period
from tenders.reserves.days import queries as days_queries
from tenders.reserves.rules.periods import market_days
from tenders.reserves.rules.tertiary import Block
from tenders.reserves.tertiary.models import (
    TertiaryActivation,
    TertiaryAward,
    TertiaryBlock,
    TertiaryClearing,
    TertiaryOffer,
)


def visible_to(user: Viewer, now: datetime) -> QuerySet[TertiaryOffer]:
    """A provider sees its own offers. Staff see none before the day's deadline has passed."""
    offers = restrict(TertiaryOffer.objects.all(), user, provider="unit__provider")
    is_staff = access_of(user).is_staff
    return offers.filter(market_day__tertiary_deadline__lte=now) if is_staff else offers


def blocks_visible_to(user: Viewer, now: datetime) -> QuerySet[TertiaryBlock]:
    """Return the standing blocks of the offers that a user sees, and of published days."""
    seen = Q(offer__in=visible_to(user, now))
    if access_of(user).roles:
        seen |= Q(offer__market_day__published_at__isnull=False)
    return TertiaryBlock.objects.filter(seen, replaced=False)


def activations_visible_to(user: Viewer) -> QuerySet[TertiaryActivation]:
    rows = TertiaryActivation.objects.filter(market_day__in=days_queries.visible_to(user))
    return rows.select_related("market_day")


def awards_visible_to(user: Viewer) -> QuerySet[TertiaryAward]:
    return restrict(TertiaryAward.objects.all(), user, provider="unit__provider")


def valid_blocks(span: Period) -> QuerySet[TertiaryBlock]:
    """Return the standing blocks that passed validation, even restricted ones, in tie order."""
    rows = TertiaryBlock.objects.filter(start__gt=span.start - 4, start__lt=span.end)
    rows = rows.filter(end__gt=span.start, replaced=False, reason="")
    return rows.select_related("offer__unit").order_by("pk")


def upward_offers(days: Days) -> dict[tuple[int, int], list[tuple[Decimal, int]]]:
    """Return valid upward (MW, cents) by unit's id and quarter-hour, as `rules.duty` takes them."""
    offers = defaultdict(list)
    for block in valid_blocks(market_days(days)).filter(direction=Direction.UP):
        for quarter in block.span:
            offers[block.offer.unit_id, quarter].append((block.mw, int(block.price * 100)))
    return dict(offers)


def upward_prices(days: Days) -> dict[int, list[int]]:
    """Return the cents of every valid upward block, by its hour's first quarter-hour."""
    prices = defaultdict(list)
    for block in valid_blocks(market_days(days)).filter(direction=Direction.UP):
        prices[block.start - block.start % 4].append(int(block.price * 100))
    return dict(prices)


def curves(days: Days) -> dict[tuple[int, Direction], list[Block]]:
    """Return the usable blocks by quarter-hour and direction, for `rules.tertiary.awarded`."""
    found = defaultdict(list)
    for row in valid_blocks(market_days(days)).filter(restricted=False):
        block = Block(row.offer.unit.code, Direction(row.direction), row.mw, row.price)
        for quarter in row.span:
            found[quarter, block.direction].append(block)
    return dict(found)


def clearings_on(days: Days) -> QuerySet[TertiaryClearing]:
    span = market_days(days)
    rows = TertiaryClearing.objects.filter(start__gte=span.start, start__lt=span.end)
    return rows.select_related("activation").order_by("starts_at", "pk")


def awards_on(days: Days) -> QuerySet[TertiaryAward]:
    """Each lies in the period from `clearing.start` to `clearing.end`. Releases are negative."""
    rows = TertiaryAward.objects.filter(clearing__in=clearings_on(days))
    return rows.select_related("unit", "clearing__activation").order_by("clearing__starts_at", "pk")


def marginal_cents(days: Days) -> dict[tuple[int, Direction], int]:
    """Return Pup and Pdown by quarter-hour: its period's highest price up, and lowest down."""
    prices: dict[tuple[int, Direction], int] = {}
    for clearing in clearings_on(days).defer("curve"):
        if (price := clearing.price_cents) is not None:
            direction = Direction(clearing.activation.direction)
            furthest = max if direction == Direction.UP else min
            for quarter in range(clearing.start, clearing.end):
                prices[quarter, direction] = furthest(
                    prices.get((quarter, direction), price), price
                )
    return prices
