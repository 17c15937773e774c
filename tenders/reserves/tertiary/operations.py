"""Offering, and keeping what was offered from the curve."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.urls import reverse

from flex.access.roles import SYSTEM, Actor, require, user_id_of
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import Period, start_of
from flex.errors import gettext_noop
from flex.parameters.queries import parameters
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadOffer, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import NO_BLOCKS, TOO_LATE, require_may_offer, require_storable
from tenders.reserves.days.queries import MANAGERS, locked
from tenders.reserves.rules import tertiary
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.tertiary.models import (
    SetAside,
    TertiaryBlock,
    TertiaryClearing,
    TertiaryOffer,
)
from tenders.reserves.units.models import ReserveUnit

PERIOD_CLOSED = "period_closed"


class NewBlock(NamedTuple):
    period: int
    direction: str
    mw: Decimal
    price: Decimal
    indivisible: bool = False


def require_open(market_day: MarketDay, unit: ReserveUnit, now: datetime) -> None:
    """The first offer is due by the deadline. Updates may follow until the last period begins."""
    sent = market_day.tertiary_offers.filter(unit=unit).count()
    if now >= (start_of(market_day.periods[-1].start) if sent else market_day.tertiary_deadline):
        raise WrongStep(TOO_LATE)
    if sent > (most := parameters().reserves_on(market_day.day).tertiary_most_updates):
        template = gettext_noop("%(unit)s has used its %(most)s updates for this day.")
        raise WrongStep(template, unit=unit.code, most=most)


def require_unsealed(market_day: MarketDay, now: datetime) -> None:
    if now < market_day.tertiary_deadline:
        raise WrongStep(gettext_noop("Offers are sealed until the deadline."))


def offered_by(market_day: MarketDay, unit: ReserveUnit) -> list[NewBlock]:
    return [_as_sent(row) for row in _standing(market_day, unit) if row.reason != PERIOD_CLOSED]


@transaction.atomic
def submit_offers(
    *,
    market_day: MarketDay,
    offers: Mapping[ReserveUnit, Sequence[NewBlock]],
    now: datetime,
    by: Actor,
) -> list[TertiaryOffer]:
    """Replace each unit's blocks in the open periods. Changing nothing uses no update."""
    require_may_offer(offers, now=now, by=by)
    market_day = locked(market_day)
    closed = _closed_periods(market_day, now)
    made = [_update(market_day, unit, blocks, closed, now, by) for unit, blocks in offers.items()]
    if by is not SYSTEM:
        subject = gettext_noop("Tertiary reserve offer for %(day)s received")
        notices.acknowledge(subject, [*filter(None, made)], market_day, _blocks_url(market_day))
    return [market_day.tertiary_offers.filter(unit=unit).latest("update") for unit in offers]


def _closed_periods(market_day: MarketDay, now: datetime) -> set[int]:
    """Return the numbers of those that have begun, or in which reserve has been called."""
    called = TertiaryClearing.objects.filter(activation__market_day=market_day)
    starts = set(called.values_list("start", flat=True))
    numbered = enumerate(market_day.periods, start=1)
    return {n for n, span in numbered if span.start in starts or start_of(span.start) <= now}


def _update(
    market_day: MarketDay,
    unit: ReserveUnit,
    blocks: Sequence[NewBlock],
    closed: Collection[int],
    now: datetime,
    by: Actor,
) -> TertiaryOffer | None:
    spans = dict(enumerate(market_day.periods, start=1))
    require_storable(blocks, spans)
    standing, sent = _standing(market_day, unit), market_day.tertiary_offers.filter(unit=unit)
    going = [row for row in standing if row.number not in closed or row.reason == PERIOD_CLOSED]
    kept = {_as_sent(row) for row in set(standing) - set(going)}
    coming = [block for block in blocks if block not in kept]
    if (count := sent.count()) and sorted(coming) == sorted(map(_as_sent, going)):
        return None
    require_open(market_day, unit, now)
    if not count and not blocks:
        raise BadOffer(NO_BLOCKS, unit=unit.code)
    TertiaryBlock.objects.filter(pk__in=[row.pk for row in going]).update(replaced=True)
    offer = market_day.tertiary_offers.create(
        unit=unit, update=count, submitted_at=now, user_id=user_id_of(by)
    )
    flagged = {(row.number, row.direction) for row in going if row.restricted}
    unflagged = {_as_sent(row) for row in going if not row.restricted}
    TertiaryBlock.objects.bulk_create(
        TertiaryBlock(
            offer=offer,
            start=spans[block.period].start,
            end=spans[block.period].end,
            direction=block.direction,
            mw=block.mw,
            price=block.price,
            indivisible=block.indivisible,
            reason=PERIOD_CLOSED if block.period in closed else _verdict(block),
            restricted=(block.period, block.direction) in flagged and block not in unflagged,
        )
        for block in coming
    )
    audit("tertiary.offered", by=by, subject=offer, day=str(market_day))
    return offer


def _verdict(block: NewBlock) -> str:
    direction = Direction(block.direction)
    return tertiary.judge(tertiary.Block("", direction, *block[2:])) or ""


def _standing(market_day: MarketDay, unit: ReserveUnit) -> list[TertiaryBlock]:
    rows = TertiaryBlock.objects.filter(offer__market_day=market_day, offer__unit=unit)
    return list(rows.filter(replaced=False).order_by("pk"))


def _as_sent(row: TertiaryBlock) -> NewBlock:
    return NewBlock(row.number, row.direction, row.mw, row.price, row.indivisible)


@transaction.atomic
def flag_blocks(
    *, market_day: MarketDay, ids: Collection[int], restricted: bool, now: datetime, by: Actor
) -> int:
    """Flag blocks, or lift the flag, for activations to come. Return how many changed."""
    require(by, *MANAGERS)
    require_unsealed(locked(market_day), now)
    rows = TertiaryBlock.objects.filter(pk__in=ids, offer__market_day=market_day, replaced=False)
    changed = list(rows.exclude(restricted=restricted).select_related("offer__unit"))
    if past := next((row for row in changed if start_of(row.end) <= now), None):
        raise WrongStep(gettext_noop("Period %(period)s is over."), period=past.number)
    if changed:
        rows.update(restricted=restricted)
        code = "tertiary.restricted" if restricted else "tertiary.unrestricted"
        blocks = [row.pk for row in changed]
        audit(code, by=by, subject=market_day, day=str(market_day), blocks=blocks)
        units, url = [row.offer.unit for row in changed], _blocks_url(market_day)
        notices.tell_of_restriction(units, market_day, url, restricted=restricted)
    return len(changed)


@transaction.atomic
def set_aside_for_restriction(
    *, unit: ReserveUnit, span: Period, direction: Direction, tenths: int, by: Actor
) -> SetAside:
    """Keep a unit's dearest reserve out of later activations, since a restriction uses it."""
    require(by, *MANAGERS)
    row = SetAside.objects.create(
        unit=unit, start=span.start, end=span.end, direction=direction, tenths=tenths
    )
    audit("tertiary.set_aside", by=by, subject=row, unit=unit.code, mw=megawatts(tenths))
    return row


def _blocks_url(market_day: MarketDay) -> str:
    return reverse("tenders:tertiary-blocks", args=[market_day.pk])
