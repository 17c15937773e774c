"""Which provider may use which CPE's data, and on which days."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from flex.assets.models import Asset, Claim
from flex.batches import batches, grouped
from flex.calendar.rules import Days


def _covering(days: Days) -> QuerySet[Claim]:
    # Confirming joins an asset's adjacent rights, so one row covers any unbroken span.
    return Claim.objects.filter(
        status=Claim.Status.CONFIRMED, first_day__lte=days.first, last_day__gte=days.last
    )


def holds(asset: Asset, days: Days) -> bool:
    """Tell whether staff confirmed the right to this asset's CPE for every one of these days."""
    return _covering(days).filter(asset=asset).exists()


def confirmed(assets: QuerySet[Asset], days: Days) -> QuerySet[Asset]:
    """Keep the assets for which `holds` is true."""
    return assets.filter(Exists(_covering(days).filter(asset=OuterRef("pk"))))


def held_days(provider_id: int, cpes: Iterable[str]) -> dict[str, list[Days]]:
    """Return a provider's confirmed days for each CPE. One that it never held has none."""
    rights = Claim.objects.filter(status=Claim.Status.CONFIRMED, asset__provider=provider_id)
    rows = rights.values_list("cpe", "first_day", "last_day")
    return grouped(
        (cpe, Days(first, last))
        for some in batches(cpes)
        for cpe, first, last in rows.filter(cpe__in=some)
    )
