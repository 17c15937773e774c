from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.calendar.rules import day_at
from flex.numbers import euros
from flex.parameters.queries import parameters
from tenders.reserves.band.auctions.models import BandAuction, BandBlock, BandOffer, BandPeriod
from tenders.reserves.band.contracts.models import BandContract
from tenders.reserves.rules import brr


def visible_to(user: Viewer) -> QuerySet[BandAuction]:
    """An auction's terms and prices are the same for staff and for every provider."""
    rows = BandAuction.objects.prefetch_related("periods")
    return rows if access_of(user).roles else rows.none()


def periods_visible_to(user: Viewer) -> QuerySet[BandPeriod]:
    return BandPeriod.objects.filter(auction__in=visible_to(user)).select_related("auction")


def offers_visible_to(user: Viewer, now: datetime) -> QuerySet[BandOffer]:
    """Staff see standing offers from the deadline on, unless the auction was cancelled."""
    rows = restrict(BandOffer.objects.all(), user, provider="unit__provider")
    if access_of(user).is_staff:
        rows = rows.filter(
            period__auction__deadline__lte=now, period__auction__cancelled_at=None, replaced_at=None
        )
    return rows.select_related("unit", "period__auction").prefetch_related("blocks")


def locked(auction: BandAuction) -> BandAuction:
    return BandAuction.objects.select_for_update().get(pk=auction.pk)


def terms_of(period: BandPeriod) -> brr.Auction:
    """An auction keeps the parameters of the day on which it was called."""
    values = parameters().reserves_on(day_at(period.auction.called_at))
    return brr.Auction(period.need_tenths, euros(period.reserve_cents), values)


def curve_of(period: BandPeriod) -> list[tuple[int, int, int]]:
    """Return a cleared period's levels, with no unit named: cents, tenths offered and awarded."""
    offered, awarded = Counter[int](), Counter[int]()
    for block in BandBlock.objects.filter(offer__period=period, reason="", awarded_tenths__gte=0):
        offered[int(block.price * 100)] += int(block.mw * 10)
        awarded[int(block.price * 100)] += block.awarded_tenths or 0
    return [(cents, offered[cents], awarded[cents]) for cents in sorted(offered)]


@dataclass(frozen=True)
class Cover:
    """How much of a cleared period's need is under contract."""

    tenths: int
    """Without the winners that failed to qualify."""
    is_final: bool
    repeat_possible: bool


def cover_of(period: BandPeriod) -> Cover:
    kept = list(period.contracts.exclude(ending=BandContract.Ending.NOT_QUALIFIED))
    tenths = sum(contract.tenths for contract in kept)
    is_final = all(contract.qualified_from or contract.ended_from for contract in kept)
    return Cover(tenths, is_final, brr.repeat_possible(tenths, terms_of(period)))


def repeat_of(period: BandPeriod) -> BandPeriod | None:
    return period.repeated_by.filter(auction__cancelled_at=None).select_related("auction").first()
