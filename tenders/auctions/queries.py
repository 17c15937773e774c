from datetime import datetime

from django.db.models import F, Prefetch, Q, QuerySet, Sum

from flex.access.roles import Viewer, access_of
from flex.zones.models import Zone
from tenders.auctions.models import Lot, Tender


def published() -> QuerySet[Tender]:
    return Tender.objects.filter(published_at__isnull=False)


def visible_to(user: Viewer) -> QuerySet[Tender]:
    """Return the published tenders, to anyone, and to staff the drafts too."""
    return Tender.objects.all() if access_of(user).is_staff else published()


def lots_visible_to(user: Viewer) -> QuerySet[Lot]:
    return Lot.objects.filter(tender__in=visible_to(user))


def open_lots(now: datetime) -> QuerySet[Lot]:
    """Return the lots that take bids."""
    return Lot.objects.filter(
        tender__published_at__lte=now, tender__deadline__gt=now, cancelled_at=None, opened_at=None
    )


def unsealed_lots(now: datetime) -> QuerySet[Lot]:
    """Return the lots that reached their deadline. One cancelled before it never does."""
    return Lot.objects.filter(
        Q(cancelled_at=None) | Q(cancelled_at__gte=F("tender__deadline")),
        tender__published_at__isnull=False,
        tender__deadline__lte=now,
    )


def listed(tenders: QuerySet[Tender]) -> QuerySet[Tender]:
    """Add `sought_w` and the zones' names, and put the latest deadline first."""
    lots = Lot.objects.select_related("zone").defer("zone__geometry")
    sought_w = Sum("lots__required_w", filter=Q(lots__cancelled_at=None))
    rows = tenders.annotate(sought_w=sought_w).order_by("-deadline")
    return rows.prefetch_related(Prefetch("lots", lots))


def zones_of(lots: QuerySet[Lot]) -> QuerySet[Zone]:
    return Zone.objects.filter(pk__in=lots.values("zone"))
