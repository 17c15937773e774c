from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from flex.access.roles import SYSTEM, Actor, user_id_of
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.errors import gettext_noop
from tenders.reserves.days import notices
from tenders.reserves.days.errors import BadOffer, WrongStep
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import NO_BLOCKS, TOO_LATE, require_may_offer, require_storable
from tenders.reserves.days.queries import locked
from tenders.reserves.restrictions.models import RestrictionOffer, RestrictionPair, Stage
from tenders.reserves.restrictions.pairs.curves import Curves
from tenders.reserves.restrictions.queries import standing_pairs
from tenders.reserves.rules import tertiary
from tenders.reserves.tertiary.operations import NewBlock
from tenders.reserves.units.models import ReserveUnit


def require_open(market_day: MarketDay, now: datetime) -> None:
    if now >= market_day.tertiary_deadline:
        raise WrongStep(TOO_LATE)


def offered_by(market_day: MarketDay, unit: ReserveUnit) -> list[NewBlock]:
    rows = standing_pairs(market_day).filter(offer__unit=unit)
    return [NewBlock(r.number, r.direction, r.mw, r.price, r.indivisible) for r in rows]


@transaction.atomic
def submit_offers(
    *,
    market_day: MarketDay,
    offers: Mapping[ReserveUnit, Sequence[NewBlock]],
    now: datetime,
    by: Actor,
) -> list[RestrictionOffer]:
    """Replace each unit's whole offer. One with no pairs withdraws it."""
    require_may_offer(offers, now=now, by=by)
    market_day = locked(market_day)
    require_open(market_day, now)
    made = [_replace(market_day, unit, pairs, now, by) for unit, pairs in offers.items()]
    if by is not SYSTEM:
        subject = gettext_noop("Restriction offer for %(day)s received")
        notices.acknowledge(subject, [*filter(None, made)], market_day, _url(market_day))
    tell_if_short(market_day, list(offers))
    return [market_day.restriction_offers.get(unit=unit, replaced=False) for unit in offers]


def _replace(
    market_day: MarketDay, unit: ReserveUnit, pairs: Sequence[NewBlock], now: datetime, by: Actor
) -> RestrictionOffer | None:
    spans = dict(enumerate(market_day.periods, start=1))
    require_storable(pairs, spans)
    earlier = market_day.restriction_offers.filter(unit=unit)
    if not pairs and not earlier.exists():
        raise BadOffer(NO_BLOCKS, unit=unit.code)
    if list(pairs) == offered_by(market_day, unit):
        return None
    earlier.update(replaced=True)
    offer = earlier.create(
        market_day=market_day, unit=unit, submitted_at=now, user_id=user_id_of(by)
    )
    RestrictionPair.objects.bulk_create(
        RestrictionPair(
            offer=offer,
            start=spans[pair.period].start,
            end=spans[pair.period].end,
            direction=pair.direction,
            mw=pair.mw,
            price=pair.price,
            indivisible=pair.indivisible,
            reason=tertiary.judge(tertiary.Block("", Direction(pair.direction), *pair[2:])) or "",
        )
        for pair in pairs
    )
    audit("restriction.offered", by=by, subject=offer, day=str(market_day))
    return offer


def tell_if_short(market_day: MarketDay, units: Collection[ReserveUnit]) -> None:
    """Tell the sender, once, of each offer that is below what its PDBF makes feasible."""
    untold = market_day.restriction_offers.filter(unit__in=units, replaced=False, told_short=False)
    if not (offering := [offer.unit for offer in untold.select_related("unit")]):
        return
    for unit in filter(Curves(market_day, offering, Stage.PDBF).falls_short, offering):
        untold.filter(unit=unit).update(told_short=True)
        notices.tell(
            [unit],
            gettext_noop("%(unit)s did not offer all its power for restrictions on %(day)s"),
            gettext_noop(
                "The offer stands, but in some periods it is below the feasible amount. If the "
                "unit is obliged to offer, default pairs fill the gap."
            ),
            _url(market_day),
            unit=unit.code,
            day=market_day.day,
        )


def _url(market_day: MarketDay) -> str:
    return reverse("tenders:restriction-blocks", args=[market_day.pk])
