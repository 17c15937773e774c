"""The writes that the first award and the fall-back share. The caller holds the lot's lock."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import count

from django.utils.text import slugify

from flex.access.roles import SYSTEM, Actor
from flex.assets.models import Asset
from flex.assets.rules import Direction
from flex.audit.operations import audit
from flex.calendar.rules import ONE_DAY, Days
from flex.numbers import kilo
from flex.providers.models import Provider
from tenders.auctions.models import Lot
from tenders.awards.loading import Proposal
from tenders.awards.models import Award, AwardShare
from tenders.awards.rules import Place
from tenders.contracts.models import Contract, ContractAsset
from tenders.contracts.operations import note_unit_change, record_contract
from tenders.contracts.rules import Product

_LETTERS_OF_A_ZONE = 12


def locked_lot(lot_id: int) -> Lot:
    """Lock a lot, then its bidders, so that two lots never award one asset at the same moment."""
    lot = Lot.objects.select_for_update(no_key=True).get(pk=lot_id)
    bidders = Provider.objects.filter(pk__in=lot.bids.values("provider")).order_by("pk")
    list(bidders.select_for_update(no_key=True).values_list("pk"))
    return lot


def grant(
    lot: Lot, proposal: Proposal, *, announced: bool, now: datetime, by: Actor
) -> list[Award]:
    """Give each winner that has no award one, with a contract at the bid's own prices."""
    places = [place for place in proposal.order.winners if not place.offer.held_w]
    assets = Asset.objects.in_bulk({asset for place in places for asset in place.taken_w})
    service, codes, awards = lot.as_service(), _codes(lot), []
    for place in places:
        bid = proposal.bids[place.offer.code]
        contract = record_contract(
            code=next(codes),
            provider=bid.provider,
            assets=[assets[asset] for asset in place.taken_w],
            product=Product(lot.product),
            direction=Direction(lot.direction),
            flexible_w=place.awarded_w,
            availability_price=bid.availability_price,
            utilisation_price=bid.utilisation_price,
            service=service,
            zone=lot.zone,
            status=Contract.Status.PREPARING,
            # A fall-back follows from the rules, whoever set it off.
            by=SYSTEM if announced else by,
        )
        award = Award(bid=bid, contract=contract, awarded_w=place.awarded_w, awarded_at=now)
        award.announced_at = now if announced else None
        awards.append(award)
    Award.objects.bulk_create(awards)
    AwardShare.objects.bulk_create(
        AwardShare(award=award, asset_id=asset, power_w=power_w)
        for award, place in zip(awards, places, strict=True)
        for asset, power_w in place.taken_w.items()
    )
    return awards


def raise_award(award: Award, place: Place) -> None:
    """Add what a fall-back took to a partial award, and to its contract."""
    contract = award.contract
    award.awarded_w = contract.flexible_w = award.awarded_w + place.awarded_w
    award.save(update_fields=["awarded_w"])
    contract.save(update_fields=["flexible_w"])
    _add_shares(award, place.taken_w)
    ContractAsset.objects.bulk_create(
        (ContractAsset(contract=contract, asset_id=asset) for asset in place.taken_w),
        ignore_conflicts=True,
    )
    note_contract_change(contract)
    audit("award.raised", by=SYSTEM, subject=contract, unit=contract.code, kw=kilo(award.awarded_w))


def note_contract_change(contract: Contract) -> None:
    note_unit_change(contract, Days(contract.first_day, contract.last_day + ONE_DAY))


def _add_shares(award: Award, added_w: Mapping[int, int]) -> None:
    held_w = dict(award.shares.values_list("asset", "power_w"))
    AwardShare.objects.bulk_create(
        [
            AwardShare(award=award, asset_id=asset, power_w=held_w.get(asset, 0) + power_w)
            for asset, power_w in added_w.items()
        ],
        update_conflicts=True,
        unique_fields=["award", "asset"],
        update_fields=["power_w"],
    )


def _codes(lot: Lot) -> Iterator[str]:
    """Yield the free codes of a lot's contracts: its zone, its number and a count."""
    zone = slugify(lot.zone.name).upper().partition("-")[0][:_LETTERS_OF_A_ZONE] or "ZONE"
    prefix = f"{zone}-{lot.pk}-"
    used = set(Contract.objects.filter(code__startswith=prefix).values_list("code", flat=True))
    return (code for number in count(1) if (code := f"{prefix}{number:02d}") not in used)
