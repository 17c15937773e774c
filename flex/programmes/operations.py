from django.db import transaction

from flex.access.roles import Actor, Role, require
from flex.assets.models import Asset
from flex.audit.operations import audit
from flex.calendar.rules import start_of
from flex.changes.operations import note_changes
from flex.programmes.models import ProgrammeVersion
from flex.programmes.rules import Source, Version

_SENDERS = {
    Source.PROVIDER: (Role.PROVIDER_ADMINISTRATOR, Role.PROVIDER_OPERATOR),
    Source.REFERENCE: (Role.SETTLER, Role.DISPATCHER),
}


@transaction.atomic
def store_programme(*, asset: Asset, version: Version, by: Actor) -> ProgrammeVersion:
    require(by, *_SENDERS[version.source], provider_id=asset.provider_id)
    stored = ProgrammeVersion.objects.create(
        asset=asset,
        source=version.source,
        received_at=version.received_at,
        start=start_of(version.period.start),
        end=start_of(version.period.end),
        resolution_minutes=version.resolution_minutes,
        injection_w=list(version.injection_w),
    )
    note_changes([(asset.cpe, version.period.days)])
    audit("programme.stored", by=by, subject=stored, cpe=asset.cpe, source=version.source)
    return stored
