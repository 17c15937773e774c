from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of
from flex.assets.models import Asset
from flex.batches import grouped
from flex.zones.models import Zone

if TYPE_CHECKING:
    from shapely import Geometry


def visible_to(user: Viewer) -> QuerySet[Zone]:
    """Return all zones to staff. The public sees those of a published tender or a contract."""
    return Zone.objects.all() if access_of(user).is_staff else public_zones()


def public_zones() -> QuerySet[Zone]:
    return fixed_zones() | Zone.objects.filter(
        pk__in=Zone.objects.filter(contracts__status="in_force")
    )


def fixed_zones() -> QuerySet[Zone]:
    """Return the zones that keep their outline, because a published tender names them."""
    return Zone.objects.filter(pk__in=Zone.objects.filter(lots__tender__published_at__isnull=False))


def is_in_use(zone: Zone) -> bool:
    return zone.lots.exists() or zone.contracts.exists()


def open_tenders(zones: Sequence[Zone], now: datetime) -> dict[int, list[Any]]:
    """Return, by zone, the id, title and deadline of each tender that takes bids there."""
    rows = Zone.objects.filter(
        pk__in=[zone.pk for zone in zones],
        lots__cancelled_at=None,
        lots__tender__published_at__isnull=False,
        lots__tender__deadline__gt=now,
    ).values_list("pk", "lots__tender", "lots__tender__title", "lots__tender__deadline")
    return grouped((pk, tender) for pk, *tender in rows)


def assets_in(zone: Zone, assets: QuerySet[Asset]) -> list[Asset]:
    """Return the assets inside a zone or on its edge, without the retired ones."""
    outline = _outline(zone)
    west, south, east, north = outline.bounds
    near = assets.filter(
        retired_at=None, latitude__range=(south, north), longitude__range=(west, east)
    )
    return [asset for asset in near if _covers(outline, asset.latitude, asset.longitude)]


def zones_at(latitude: float, longitude: float, zones: QuerySet[Zone] | None = None) -> list[Zone]:
    """Return the zones, of these or of all, that have a point inside or on their edge."""
    candidates = Zone.objects.all() if zones is None else zones
    return [zone for zone in candidates if _covers(_outline(zone), latitude, longitude)]


def _outline(zone: Zone) -> "Geometry":
    import shapely.geometry  # Slow to import, and most requests have no need of it.

    outline = shapely.geometry.shape(zone.geometry)
    shapely.prepare(outline)
    return outline


def _covers(outline: "Geometry", latitude: float | None, longitude: float | None) -> bool:
    import shapely

    return bool(shapely.intersects_xy(outline, longitude, latitude))
