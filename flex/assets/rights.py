"""Which provider may use which CPE's data, and on which days."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet

from flex.assets.models import Asset, Claim
from flex.batches import batches, grouped
from flex.calendar.rules import Days, merged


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


@dataclass(frozen=True)
class Sight:
    """The days on which a reader may see each meter's data. Without `held`, that is all days."""

    held: Mapping[str, list[Days]] | None = None

    @classmethod
    def of_provider(cls, provider_id: int, cpes: Iterable[str]) -> "Sight":
        return cls({cpe: merged(days) for cpe, days in held_days(provider_id, cpes).items()})

    def lacking(self, cpes: Iterable[str], days: Days) -> list[str]:
        """Return the CPEs that the reader may not see on some of these days."""
        if (held := self.held) is None:
            return []
        return [cpe for cpe in cpes if not any(one & days == days for one in held.get(cpe, ()))]
