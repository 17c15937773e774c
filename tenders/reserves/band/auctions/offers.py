"""Sending and withdrawing sealed offers. No audit entry or notice holds a size or a price."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal

from django.db import transaction

from flex.access.roles import Actor, require, user_id_of
from flex.audit.operations import audit
from flex.errors import gettext_noop
from flex.numbers import euros
from tenders.reserves.band.auctions.models import BandAuction, BandBlock, BandOffer, BandPeriod
from tenders.reserves.band.auctions.operations import url_of
from tenders.reserves.band.auctions.queries import locked, terms_of
from tenders.reserves.band.eligibility.queries import limits_tenths
from tenders.reserves.days.errors import BadOffer, WrongStep
from tenders.reserves.days.notices import tell
from tenders.reserves.days.offers import (
    BIDDERS,
    NO_BLOCKS,
    TOO_LATE,
    is_storable,
    require_may_offer,
)
from tenders.reserves.rules import brr
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.rules.reasons import Reason
from tenders.reserves.units.models import ReserveUnit

MOST_BLOCKS = 100
WITHDRAWN, NOT_ELIGIBLE = "withdrawn", "not_eligible"
Offers = Mapping[tuple[BandPeriod, ReserveUnit], Sequence[brr.Block]]


def require_whole_block(
    *, mw: Decimal | None, price: Decimal | None, discount: Decimal | None
) -> None:
    if mw is None or (price is None) == (discount is None):
        raise BadOffer(gettext_noop("A block needs its MW, and either a price or a discount."))


def block_of(
    period: BandPeriod,
    *,
    mw: Decimal | None,
    price: Decimal | None = None,
    discount: Decimal | None = None,
) -> brr.Block:
    """A discount is taken off the reserve price."""
    require_whole_block(mw=mw, price=price, discount=discount)
    if price is None:
        price = euros(period.reserve_cents) - (discount or 0)
    return brr.Block(mw or Decimal(0), price)


def require_open(auction: BandAuction, now: datetime) -> None:
    if auction.cancelled_at:
        raise WrongStep(gettext_noop("The auction was cancelled."))
    if not auction.is_open(now):
        raise WrongStep(TOO_LATE)


@transaction.atomic
def submit_offers(
    *, auction: BandAuction, offers: Offers, now: datetime, by: Actor
) -> list[BandOffer]:
    """Store all or none. Sending the standing offer again keeps its place in the tie order."""
    require_may_offer({unit for _, unit in offers}, now=now, by=by)
    require_open(locked(auction), now)
    stored = [_store(period, unit, blocks, now, by) for (period, unit), blocks in offers.items()]
    if units := {offer.unit for offer, is_new in stored if is_new}:
        tell(
            units,
            gettext_noop("Offer received for band auction “%(auction)s”"),
            gettext_noop(
                "The offer for %(units)s arrived on %(at)s. The portal shows each block's verdict."
            ),
            url_of(auction),
            auction=auction.name,
            units=", ".join(sorted(unit.code for unit in units)),
            at=now,
        )
    return [offer for offer, _ in stored]


def _store(
    period: BandPeriod, unit: ReserveUnit, blocks: Sequence[brr.Block], now: datetime, by: Actor
) -> tuple[BandOffer, bool]:
    _require_storable(unit, blocks)
    if (limit := limits_tenths([unit], period.days).get(unit.pk)) is None:
        template = gettext_noop("%(unit)s is not eligible for regulation reserve band.")
        raise BadOffer(template, unit=unit.code)
    if standing := period.offers.filter(unit=unit, replaced_at=None).first():
        if blocks_of(standing) == list(blocks) and standing.max_tenths == limit:
            return standing, False
        _set_aside(standing, Reason.SUPERSEDED, now)
    verdict = brr.judge(brr.Offer(unit.code, now, megawatts(limit), blocks), terms_of(period))
    offer = period.offers.create(
        unit=unit,
        submitted_at=now,
        user_id=user_id_of(by),
        max_tenths=limit,
        reason=verdict.reason or "",
    )
    BandBlock.objects.bulk_create(
        BandBlock(offer=offer, mw=block.mw, price=block.price, reason=reason or "")
        for block, reason in zip(blocks, verdict.blocks, strict=True)
    )
    audit("band.offered", by=by, subject=offer, auction=period.auction.name)
    return offer, True


def _require_storable(unit: ReserveUnit, blocks: Sequence[brr.Block]) -> None:
    if not blocks:
        raise BadOffer(NO_BLOCKS, unit=unit.code)
    if len(blocks) > MOST_BLOCKS:
        raise BadOffer(gettext_noop("A unit may offer at most %(most)s blocks."), most=MOST_BLOCKS)
    if not all(is_storable(block.mw) and is_storable(block.price) for block in blocks):
        template = gettext_noop(
            "A number for %(unit)s has over six digits before or after its decimal mark."
        )
        raise BadOffer(template, unit=unit.code)


def blocks_of(offer: BandOffer) -> list[brr.Block]:
    return [brr.Block(row.mw, row.price) for row in offer.blocks.all()]


@transaction.atomic
def withdraw_offer(*, offer: BandOffer, now: datetime, by: Actor) -> None:
    require(by, *BIDDERS, provider_id=offer.unit.provider_id)
    require_open(auction := locked(offer.period.auction), now)
    offer.refresh_from_db()
    if offer.reason == Reason.SUPERSEDED:
        raise WrongStep(gettext_noop("A later offer has replaced this one."))
    if not offer.replaced_at:
        _set_aside(offer, WITHDRAWN, now)
        audit("band.withdrawn", by=by, subject=offer, auction=auction.name)


def _set_aside(offer: BandOffer, reason: str, now: datetime) -> None:
    offer.replaced_at, offer.reason = now, reason
    offer.save(update_fields=["replaced_at", "reason"])
    offer.blocks.update(reason=reason)
