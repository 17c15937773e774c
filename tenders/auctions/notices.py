"""What providers are told about a tender."""

from collections.abc import Iterable

from django.urls import reverse

from flex.access.roles import MEMBERS
from flex.assets.models import Asset
from flex.batches import grouped
from flex.errors import Message, gettext_noop
from flex.notifications.operations import notify
from flex.notifications.queries import members_of
from flex.providers.models import Provider
from flex.zones.queries import assets_in
from tenders.auctions.models import Lot, Tender
from tenders.bids.models import Bid


def announce_tender(tender: Tender) -> None:
    subject = Message(gettext_noop("New tender: %(tender)s"), {"tender": tender.title})
    template = gettext_noop(
        "You have assets in these zones of the tender: %(zones)s. "
        "Bids must arrive before %(deadline)s."
    )
    for provider_id, zones in _zones_by_provider(tender).items():
        body = Message(template, {"zones": ", ".join(zones), "deadline": tender.deadline})
        _tell([provider_id], tender, subject, body)


def announce_extension(tender: Tender) -> None:
    subject = Message(gettext_noop("Deadline extended: %(tender)s"), {"tender": tender.title})
    template = gettext_noop("Bids must now arrive before %(deadline)s. Those already made stand.")
    told = {*_zones_by_provider(tender), *_bidders(tender.lots.filter(cancelled_at=None))}
    _tell(told, tender, subject, Message(template, {"deadline": tender.deadline}))


def announce_cancellation(lot: Lot) -> None:
    names = {"tender": lot.tender.title, "zone": lot.zone.name}
    subject = Message(gettext_noop("Cancelled in %(zone)s: %(tender)s"), names)
    template = gettext_noop("No bid in this zone will be awarded. The reason: %(reason)s")
    body = Message(template, {"reason": lot.cancellation_reason})
    _tell(_bidders([lot]), lot.tender, subject, body)


def _zones_by_provider(tender: Tender) -> dict[int, list[str]]:
    assets = Asset.objects.filter(provider__status=Provider.Status.APPROVED)
    lots = tender.lots.filter(cancelled_at=None).select_related("zone").order_by("zone__name")
    return grouped(
        (provider_id, lot.zone.name)
        for lot in lots
        for provider_id in {asset.provider_id for asset in assets_in(lot.zone, assets)}
        if provider_id
    )


def _bidders(lots: Iterable[Lot]) -> set[int]:
    live = Bid.objects.filter(lot__in=lots, status=Bid.Status.SUBMITTED)
    return set(live.values_list("provider_id", flat=True))


def _tell(provider_ids: Iterable[int], tender: Tender, subject: Message, body: Message) -> None:
    url = reverse("tenders:tender", args=[tender.pk])
    notify(members_of(list(provider_ids), *MEMBERS), subject=subject, body=body, url=url)
