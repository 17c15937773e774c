"""Bids are made under their lot's lock. Making the same offer again returns the bid that stands."""

import secrets
from collections.abc import Iterable, Sequence
from datetime import datetime

from django.db import transaction

from flex.access.roles import Actor, Role, require, user_id_of
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from flex.providers.models import Provider
from flex.providers.operations import require_trading
from tenders.auctions.errors import NotOpen
from tenders.auctions.models import Lot, Tender
from tenders.bids import notices
from tenders.bids.eligibility import Standing
from tenders.bids.models import Bid, BidAsset
from tenders.bids.queries import offer_of, receipt_of
from tenders.bids.rules import InadmissibleBid, Offer, checksum_of

BIDDERS = (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR)
_CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"
_TOO_LATE = gettext_noop("The deadline has passed. No bid can be made or changed.")
_NOT_OPEN = gettext_noop("This tender is not open to bids.")


class BidIsOver(Refusal):
    pass


class NothingChanged(Refusal):
    pass


def submit_bid(*, lot: Lot, provider: Provider, offer: Offer, now: datetime, by: Actor) -> Bid:
    return submit_bids(offers=[(lot, offer)], provider=provider, now=now, by=by)[0]


@transaction.atomic
def submit_bids(
    *, offers: Sequence[tuple[Lot, Offer]], provider: Provider, now: datetime, by: Actor
) -> list[Bid]:
    """Make all of these bids or none, and return them in the same order."""
    require(by, *BIDDERS, provider_id=provider.pk)
    require_trading(provider, now)
    lots = _lock_open({lot.pk for lot, _ in offers}, now)
    standings = {pk: Standing(lot, provider, now) for pk, lot in lots.items()}
    verdicts = [standings[lot.pk].judge(offer) for lot, offer in offers]
    if faults := [fault for verdict in verdicts for fault in verdict.faults]:
        raise InadmissibleBid(faults)
    bids = [
        verdict.repeats or _new_bid(lots[lot.pk], provider, offer, standings[lot.pk], now, by)
        for (lot, offer), verdict in zip(offers, verdicts, strict=True)
    ]
    if new := [(bid, offer) for bid, (_, offer) in zip(bids, offers, strict=True) if not bid.pk]:
        _store(new)
        for bid, _ in new:
            audit("bid.submitted", by=by, subject=bid, bid=bid.code, checksum=bid.checksum)
        notices.acknowledge([bid for bid, _ in new])
    return bids


@transaction.atomic
def revise_bid(*, bid: Bid, offer: Offer, now: datetime, by: Actor) -> Bid:
    """Replace a bid with a new one, which takes its place in a tie from `now`."""
    require(by, *BIDDERS, provider_id=bid.provider_id)
    require_trading(bid.provider, now)
    lot = _lock_open([bid.lot_id], now)[bid.lot_id]
    bid.refresh_from_db()
    successor = Bid.objects.filter(replaces=bid, status=Bid.Status.SUBMITTED).first()
    if successor and offer_of(successor).same_as(offer):
        return successor
    require_live(bid)
    standing = Standing(lot, bid.provider, now, replacing=bid)
    if faults := standing.faults(offer):
        raise InadmissibleBid(faults)
    revised = _new_bid(lot, bid.provider, offer, standing, now, by)
    if offer_of(bid).same_as(offer) and revised.planned == bid.planned:
        raise NothingChanged(gettext_noop("Nothing was changed, so the bid stands as it was."))
    revised.replaces = bid
    _end(bid, Bid.Status.REPLACED, now)
    _store([(revised, offer)])
    data = {"bid": revised.code, "former": bid.code, "checksum": revised.checksum}
    audit("bid.revised", by=by, subject=revised, **data)
    notices.acknowledge([revised])
    return revised


@transaction.atomic
def withdraw_bid(*, bid: Bid, now: datetime, by: Actor) -> None:
    """Take a bid back. A provider that may no longer trade can still do so."""
    require(by, *BIDDERS, provider_id=bid.provider_id)
    _lock_open([bid.lot_id], now)
    bid.refresh_from_db()
    if bid.status == Bid.Status.WITHDRAWN:
        return
    require_live(bid)
    _end(bid, Bid.Status.WITHDRAWN, now)
    audit("bid.withdrawn", by=by, subject=bid, bid=bid.code)
    notices.acknowledge_withdrawal(bid)


def require_open(lot: Lot, now: datetime) -> None:
    if lot.cancelled_at:
        raise NotOpen(gettext_noop("The tender was cancelled in %(zone)s."), zone=lot.zone.name)
    if lot.opened_at:
        raise NotOpen(_TOO_LATE)
    require_in_time(lot.tender, now)


def require_in_time(tender: Tender, now: datetime) -> None:
    if not tender.is_open(now):
        raise NotOpen(_TOO_LATE if now >= tender.deadline else _NOT_OPEN)


def require_live(bid: Bid) -> None:
    if bid.status != Bid.Status.SUBMITTED:
        raise BidIsOver(gettext_noop("Bid %(bid)s has been replaced or withdrawn."), bid=bid.code)


def _lock_open(lot_ids: Iterable[int], now: datetime) -> dict[int, Lot]:
    wanted = set(lot_ids)
    lots = Lot.objects.filter(pk__in=wanted).select_for_update().order_by("pk")
    locked = {lot.pk: lot for lot in lots.prefetch_related("tender", "zone")}
    if locked.keys() != wanted:
        raise NotOpen(_NOT_OPEN)
    for lot in locked.values():
        require_open(lot, now)
    return locked


def _new_bid(
    lot: Lot, provider: Provider, offer: Offer, standing: Standing, now: datetime, by: Actor
) -> Bid:
    availability_price, utilisation_price = offer.prices
    bid = Bid(
        lot=lot,
        provider=provider,
        code=_new_code(),
        submitted_at=now,
        user_id=user_id_of(by),
        power_w=offer.power_w,
        minimum_w=offer.minimum_w,
        availability_price=availability_price,
        utilisation_price=utilisation_price,
        planned=any(standing.assets[asset_id].planned for asset_id in offer.shares),
        salt=secrets.token_hex(16),
    )
    bid.checksum = checksum_of(receipt_of(bid, offer))
    return bid


def _new_code() -> str:
    """Return a code that says nothing of who bid, where, or how many did before."""
    letters = "".join(secrets.choice(_CODE_LETTERS) for _ in range(10))
    return f"B-{letters[:5]}-{letters[5:]}"


def _store(bids: Sequence[tuple[Bid, Offer]]) -> None:
    Bid.objects.bulk_create((bid for bid, _ in bids), batch_size=2000)
    shares = (
        BidAsset(bid=bid, asset_id=asset_id, power_w=power_w)
        for bid, offer in bids
        for asset_id, power_w in offer.shares.items()
    )
    BidAsset.objects.bulk_create(shares, batch_size=5000)


def _end(bid: Bid, status: Bid.Status, now: datetime) -> None:
    bid.status, bid.ended_at = status, now
    bid.save(update_fields=["status", "ended_at"])
