"""What one provider can still offer in one lot."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from flex.assets.models import Asset
from flex.assets.rights import confirmed
from flex.assets.rules import Direction
from flex.batches import grouped
from flex.calendar.rules import day_at
from flex.parameters.queries import parameters
from flex.providers.models import Provider
from flex.zones.queries import assets_in
from tenders.auctions.models import Lot
from tenders.bids.models import Bid, BidAsset
from tenders.bids.queries import offer_of
from tenders.bids.rules import Candidate, Criterion, Fault, Offer, faults_of


@dataclass(frozen=True)
class Verdict:
    faults: Sequence[Fault] = ()
    repeats: Bid | None = None
    """The live bid that makes this very offer already."""


class Standing:
    """A provider's assets and live bids in a lot, as if the bid to be replaced were gone."""

    def __init__(
        self, lot: Lot, provider: Provider, now: datetime, *, replacing: Bid | None = None
    ) -> None:
        self.least_w = parameters().market_on(day_at(now)).minimum_bid_w
        self._live = _live_offers(lot, provider, replacing)
        self.assets = _candidates(lot, provider)
        self._take(list(self._live))

    @property
    def eligible(self) -> list[Candidate]:
        return [asset for asset in self.assets.values() if not asset.unmet]

    @property
    def admissible(self) -> list[Candidate]:
        """Return the assets that meet the lot's criteria, even if they are bid already."""
        return [one for one in self.assets.values() if set(one.unmet) <= {Criterion.ALREADY_BID}]

    def faults(self, offer: Offer) -> list[Fault]:
        return faults_of(offer, self.assets, self.least_w)

    def judge(self, offer: Offer) -> Verdict:
        """Check an offer. If it is admissible, later offers cannot have its assets."""
        live = self._live.get(next(iter(offer.shares), 0))
        if live and live[1].same_as(offer):
            return Verdict(repeats=live[0])
        if not (faults := self.faults(offer)):
            self._take(list(offer.shares))
        return Verdict(faults)

    def _take(self, asset_ids: Sequence[int]) -> None:
        for asset in filter(None, map(self.assets.get, asset_ids)):
            self.assets[asset.id] = replace(asset, unmet=(*asset.unmet, Criterion.ALREADY_BID))


def _live_offers(lot: Lot, provider: Provider, but: Bid | None) -> dict[int, tuple[Bid, Offer]]:
    """Return, for each asset that is bid, the bid and its offer."""
    bids = lot.bids.filter(provider=provider, status=Bid.Status.SUBMITTED)
    bids = bids.exclude(pk=but.pk) if but else bids
    rows = BidAsset.objects.filter(bid__in=bids).values_list("bid", "asset", "power_w")
    shares = grouped((bid_id, (asset_id, power_w)) for bid_id, asset_id, power_w in rows)
    offers = [(bid, offer_of(bid, shares[bid.pk])) for bid in bids]
    return {asset_id: (bid, offer) for bid, offer in offers for asset_id in offer.shares}


def _candidates(lot: Lot, provider: Provider) -> dict[int, Candidate]:
    assets = Asset.objects.filter(provider=provider, provides_flexibility=True)
    inside = {asset.pk for asset in assets_in(lot.zone, assets)}
    held = set(confirmed(assets, lot.days).values_list("pk", flat=True))
    return {
        asset.pk: Candidate(
            id=asset.pk,
            name=asset.name,
            cpe=asset.stated_cpe,
            flexible_w=asset.flexible_w,
            planned=asset.planned,
            unmet=_unmet(asset, lot, inside=asset.pk in inside, held=asset.pk in held),
        )
        for asset in assets.order_by("name", "pk")
    }


def _unmet(asset: Asset, lot: Lot, *, inside: bool, held: bool) -> tuple[Criterion, ...]:
    if asset.retired_at:
        return (Criterion.RETIRED,)
    met = {
        Criterion.ZONE: inside,
        Criterion.VOLTAGE: asset.voltage in lot.voltage_levels,
        Criterion.DIRECTION: asset.offers_up
        if lot.direction == Direction.UP
        else asset.offers_down,
        Criterion.CAPACITY: asset.flexible_w >= max(lot.minimum_asset_w, 1),
        Criterion.RIGHT: held or asset.planned,
    }
    return tuple(criterion for criterion, is_met in met.items() if not is_met)
