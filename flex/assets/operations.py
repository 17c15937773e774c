from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.assets.models import Asset, Claim
from flex.assets.rules import Site
from flex.audit.operations import audit
from flex.calendar.rules import ALL_DAYS
from flex.changes.operations import note_changes
from flex.providers.models import Provider


@transaction.atomic
def record_asset(
    *,
    site: Site,
    provider: Provider | None,
    name: str = "",
    provides_flexibility: bool = True,
    by: Actor,
) -> Asset:
    """Store an asset on the operator's own word, with its provider's right to it on all days."""
    require(by, Role.REVIEWER, Role.ADMINISTRATOR)
    latitude, longitude = site.coordinates or (None, None)
    asset = Asset.objects.create(
        provider=provider,
        cpe=site.cpe,
        name=name,
        technology=site.technology,
        installed_w=site.installed_w,
        latitude=latitude,
        longitude=longitude,
        wholesale_programme=site.wholesale_programme,
        provides_flexibility=provides_flexibility,
    )
    if provider and site.cpe:
        Claim.objects.create(asset=asset, cpe=site.cpe, status=Claim.Status.CONFIRMED)
    if not provides_flexibility:
        note_changes([(site.cpe, ALL_DAYS)])
    audit("asset.recorded", by=by, subject=asset, cpe=site.cpe)
    return asset
