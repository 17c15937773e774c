"""Feeds the ranking from the database, in a number of queries that no bid adds to."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from django.db.models import Exists, OuterRef, QuerySet

from flex.assets.models import Asset
from flex.assets.queries import lacking_documents
from flex.batches import grouped
from flex.calendar.queries import calendar
from flex.calendar.rules import ONE_DAY, Days, day_at
from flex.parameters.queries import parameters
from flex.parameters.rules import MarketParameters
from tenders.auctions.models import Lot
from tenders.awards.models import Award, AwardShare, PassOver, RankedBid
from tenders.awards.overlaps import Claim, busy_power
from tenders.awards.rules import (
    FEWEST_PROVIDERS,
    MeritOrder,
    Need,
    Offer,
    Outcome,
    Share,
    days_after,
    rank,
    spread,
)
from tenders.bids.models import Bid, BidAsset
from tenders.contracts.models import Contract, ContractAsset, ServiceWindow
from tenders.contracts.rules import Service
from tenders.contracts.signing.models import Draft
from tenders.dispatch.models import Instruction


@dataclass(frozen=True)
class Proposal:
    """What the procedure gives for a lot, and the bids behind it, by code."""

    order: MeritOrder
    bids: Mapping[str, Bid]

    @property
    def providers(self) -> int:
        return len({bid.provider_id for bid in self.bids.values()})

    @property
    def too_few_providers(self) -> bool:
        return self.providers < FEWEST_PROVIDERS

    @property
    def may_be_rejected(self) -> bool:
        return self.too_few_providers or not (self.order.minimum_reached and self.order.winners)

    @property
    def awarded_w(self) -> dict[int, int]:
        """Return the winners' power, by the bid's id."""
        return {self.bids[one.offer.code].pk: one.awarded_w for one in self.order.winners}

    @property
    def fingerprint(self) -> str:
        """Return a text that changes when the winners or their powers do."""
        return hashlib.sha256(repr(self.awarded_w).encode()).hexdigest()


def terms_of(lot: Lot) -> MarketParameters:
    """Return the parameters in force at a lot's deadline, which govern all that follows."""
    return parameters().market_on(day_at(lot.tender.deadline))


def publication_due(lot: Lot) -> datetime:
    return days_after(lot.tender.deadline, terms_of(lot).publication_days)


def standing_awards() -> QuerySet[Award]:
    return Award.objects.filter(ended_at=None)


def proposal_for(lot: Lot) -> Proposal:
    """Run the procedure on all of a lot's bids, as if it had no award yet."""
    bids = _bids(lot)
    planned = _assets(lot).filter(planned=True)
    lacking = {asset.pk for asset in lacking_documents(planned)}
    offers = [
        replace(offer, lacks_documents=True)
        if any(share.asset in lacking for share in offer.shares)
        else offer
        for offer in _offers(lot, bids)
    ]
    busy_w = _busy_w(lot, standing_awards().exclude(bid__lot=lot))
    return Proposal(rank(_need(lot), offers, busy_w=busy_w), bids)


def fall_back_for(lot: Lot) -> Proposal:
    """Run the procedure on the bids that are left, for the power that no award covers."""
    bids = _bids(lot)
    awards = Award.objects.filter(bid__lot=lot)
    held_w = dict(awards.filter(ended_at=None).values_list("bid__code", "awarded_w"))
    out = set(awards.exclude(pk__in=_raisable(awards)).values_list("bid__code", flat=True))
    lacked = RankedBid.objects.filter(ranking__lot=lot, outcome=Outcome.LACKS_DOCUMENTS)
    out.update(lacked.values_list("bid__code", flat=True))
    shares = AwardShare.objects.filter(award__in=awards)
    taken = grouped(
        (code, (asset, power_w))
        for code, asset, power_w in shares.values_list("award__bid__code", "asset", "power_w")
    )
    offers = [
        _rest_of(offer, held_w.get(offer.code, 0), dict(taken[offer.code]))
        for offer in _offers(lot, bids)
        if offer.code not in out
    ]
    busy_w = _busy_w(lot, standing_awards())
    return Proposal(rank(_need(lot), offers, held_w=sum(held_w.values()), busy_w=busy_w), bids)


def _raisable(awards: QuerySet[Award]) -> QuerySet[Award]:
    """Return the awards whose power no test, draft or signature rests on yet."""
    contract = OuterRef("contract")
    return awards.filter(
        ~Exists(Instruction.objects.filter(contract=contract, cancelled=False)),
        ~Exists(Draft.objects.filter(contract=contract)),
        ended_at=None,
        contract__status=Contract.Status.PREPARING,
    )


def _rest_of(offer: Offer, held_w: int, taken_w: Mapping[int, int]) -> Offer:
    if not held_w:
        return offer
    shares = (replace(s, power_w=s.power_w - taken_w.get(s.asset, 0)) for s in offer.shares)
    return replace(offer, held_w=held_w, shares=tuple(shares))


def _need(lot: Lot) -> Need:
    return Need(
        required_w=lot.required_w,
        minimum_w=lot.minimum_w,
        availability_hours=lot.availability_hours,
        activation_probability=lot.activation_probability,
        activation_hours=lot.activation_hours,
        minimum_bid_w=terms_of(lot).minimum_bid_w,
    )


def _bids(lot: Lot) -> dict[str, Bid]:
    standing = lot.bids.filter(status=Bid.Status.SUBMITTED).prefetch_related("provider")
    return {bid.code: bid for bid in standing}


def _shares(lot: Lot) -> QuerySet[BidAsset]:
    return BidAsset.objects.filter(bid__lot=lot, bid__status=Bid.Status.SUBMITTED)


def _assets(lot: Lot) -> QuerySet[Asset]:
    return Asset.objects.filter(pk__in=_shares(lot).values("asset"))


def _offers(lot: Lot, bids: Mapping[str, Bid]) -> Iterator[Offer]:
    rows = _shares(lot).values_list("bid", "asset", "power_w", "asset__flexible_w")
    # A bid binds its provider, even if the asset's flexible power was lowered afterwards.
    shares = grouped((bid, Share(asset, w, max(w, flexible))) for bid, asset, w, flexible in rows)
    passed_over = set(PassOver.objects.filter(bid__lot=lot).values_list("bid", flat=True))
    for bid in bids.values():
        yield Offer(
            code=bid.code,
            submitted_at=bid.submitted_at,
            power_w=bid.power_w,
            minimum_w=bid.minimum_w,
            availability_price=bid.availability_price,
            utilisation_price=bid.utilisation_price,
            planned=bid.planned,
            passed_over=bid.pk in passed_over,
            shares=tuple(shares[bid.pk]),
        )


def _busy_w(lot: Lot, awards: QuerySet[Award]) -> Mapping[int, int]:
    """Return the power that these awards, and contracts agreed elsewhere, hold of each asset."""
    assets = _assets(lot)
    contracts = Contract.objects.exclude(status=Contract.Status.VOID).filter(
        pk__in=ContractAsset.objects.filter(asset__in=assets).values("contract"),
        first_day__lte=lot.last_day + ONE_DAY,
        last_day__gte=lot.first_day - ONE_DAY,
    )
    services = _services(contracts)
    shares = AwardShare.objects.filter(award__in=awards, asset__in=assets)
    held = list(shares.values_list("award__contract", "asset", "power_w"))
    held += _unawarded_shares(contracts.filter(award=None))
    claims = [Claim(asset, w, services[pk]) for pk, asset, w in held if pk in services]
    return busy_power(lot.as_service(), claims, calendar())


def _services(contracts: QuerySet[Contract]) -> dict[int, Service]:
    stored = ServiceWindow.objects.filter(contract__in=contracts)
    windows = grouped((window.contract_id, window.as_window()) for window in stored)
    return {
        pk: Service(Days(first, last), tuple(windows[pk]))
        for pk, first, last in contracts.values_list("pk", "first_day", "last_day")
    }


def _unawarded_shares(contracts: QuerySet[Contract]) -> list[tuple[int, int, int]]:
    """Spread each contract's power over its assets, since it records no share for them."""
    rows = ContractAsset.objects.filter(contract__in=contracts).values_list(
        "contract", "contract__flexible_w", "asset", "asset__flexible_w", "asset__installed_w"
    )
    units = grouped(((pk, w), (asset, flexible or size)) for pk, w, asset, flexible, size in rows)
    return [
        (pk, asset, share_w)
        for (pk, power_w), weights in units.items()
        for asset, share_w in spread(power_w, dict(weights)).items()
    ]
