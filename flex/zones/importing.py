"""Zones from the features of a GeoJSON file."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction

from flex.access.roles import Actor, require
from flex.assets.bulk.models import HeldFile
from flex.errors import Message, gettext_noop
from flex.files.cells import words
from flex.zones.operations import PLANNERS, BadZoneName, create_zones
from flex.zones.rules import Feature, Outline, merged_outline


@dataclass(frozen=True)
class Area:
    """A feature, as the preview lists it."""

    number: int
    name: str
    details: str
    geometry: Outline | None
    fault: Message | None


def areas_of(features: Sequence[Feature], *, named_by: str, search: str) -> list[Area]:
    """Return the features that mention `search` in any property, whatever its case and accents."""
    wanted = words(search)
    return [
        Area(
            number,
            one.properties.get(named_by, ""),
            ", ".join([value for key, value in one.properties.items() if key != named_by][:4]),
            one.outline,
            one.fault,
        )
        for number, one in enumerate(features, 1)
        if not wanted or any(wanted in words(value) for value in one.properties.values())
    ]


@transaction.atomic
def store_areas(*, held: HeldFile, areas: Sequence[Area], merged_name: str, by: Actor) -> int:
    """Make a zone of each area, or one of them all. A second call returns the first's count."""
    require(by, *PLANNERS)
    held = HeldFile.objects.select_for_update().get(pk=held.pk)
    if held.outcome is None:
        zones = create_zones(outlines=_outlines(areas, merged_name), by=by)
        held.outcome, held.content = {"new": len(zones)}, b""
        held.save()
    return int(held.outcome["new"])


def _outlines(areas: Sequence[Area], merged_name: str) -> dict[str, Outline]:
    named = [(area.name, area.geometry) for area in areas if area.geometry]
    if merged_name:
        return {merged_name: merged_outline([outline for _, outline in named])}
    [(name, times)] = Counter(name for name, _ in named).most_common(1)
    if not all(name for name, _ in named):
        raise BadZoneName(
            gettext_noop("An area has no name. Take names from elsewhere, or type one below.")
        )
    if times > 1:
        template = gettext_noop(
            "Several areas are named “%(name)s”. Take names from elsewhere, or join the areas."
        )
        raise BadZoneName(template, name=name)
    return dict(named)
