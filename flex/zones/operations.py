from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from django.db import IntegrityError, transaction

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.errors import Refusal, gettext_noop
from flex.zones.models import Zone
from flex.zones.queries import fixed_zones, is_in_use
from flex.zones.rules import Outline, checked_outline

PLANNERS = (Role.ADMINISTRATOR, Role.REVIEWER)
MAX_NAME_LENGTH = 200


class BadZoneName(Refusal):
    pass


class ZoneInUse(Refusal):
    pass


@transaction.atomic
def create_zones(*, outlines: Mapping[str, Outline], by: Actor) -> list[Zone]:
    """Store a zone for each name, all or none."""
    require(by, *PLANNERS)
    zones = [Zone(name=name, geometry=checked_outline(one)) for name, one in outlines.items()]
    for zone in zones:
        with _named(zone):
            zone.save()
        audit("zone.created", by=by, subject=zone, name=zone.name)
    return zones


@transaction.atomic
def change_zone(*, zone: Zone, name: str, outline: Outline | None = None, by: Actor) -> Zone:
    """Rename a zone and, if an outline is given, redraw it."""
    require(by, *PLANNERS)
    zone = Zone.objects.select_for_update().get(pk=zone.pk)
    geometry = checked_outline(outline) if outline else zone.geometry
    redrawn = geometry != zone.geometry
    if redrawn and fixed_zones().filter(pk=zone.pk).exists():
        raise ZoneInUse(gettext_noop("A published tender uses this zone, so it keeps its outline."))
    zone.name, zone.geometry = name, geometry
    with _named(zone):
        zone.save()
    audit("zone.redrawn" if redrawn else "zone.renamed", by=by, subject=zone, name=name)
    return zone


@transaction.atomic
def delete_zone(*, zone: Zone, by: Actor) -> None:
    require(by, *PLANNERS)
    if not Zone.objects.select_for_update().filter(pk=zone.pk):
        return
    if is_in_use(zone):
        raise ZoneInUse(gettext_noop("A tender or a contract uses this zone, so it stays."))
    audit("zone.deleted", by=by, subject=zone, name=zone.name)
    zone.delete()


@contextmanager
def _named(zone: Zone) -> Iterator[None]:
    if not zone.name.strip() or len(zone.name) > MAX_NAME_LENGTH:
        template = gettext_noop("A zone needs a name of at most %(limit)s characters.")
        raise BadZoneName(template, limit=MAX_NAME_LENGTH)
    try:
        with transaction.atomic():
            yield
    except IntegrityError as error:
        template = gettext_noop("There is already a zone named “%(name)s”.")
        raise BadZoneName(template, name=zone.name) from error
