from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days, start_of
from flex.programmes.models import ProgrammeVersion
from flex.programmes.rules import Programme, Version


def visible_to(user: Viewer) -> QuerySet[ProgrammeVersion]:
    return restrict(ProgrammeVersion.objects.all(), user, provider="asset__provider")


def versions_on(cpes: Iterable[str], days: Days) -> dict[str, list[Version]]:
    """Return each CPE's versions that cover any of these days, in the order they were stored."""
    rows = ProgrammeVersion.objects.filter(
        asset__cpe__in=cpes,
        end__gt=start_of(days.period.start),
        start__lt=start_of(days.period.end),
    )
    versions = defaultdict(list)
    for row in rows.select_related("asset").order_by("pk"):
        versions[row.asset.cpe].append(row.as_version())
    return versions


def programmes_on(cpes: Iterable[str], days: Days) -> dict[str, Programme]:
    return {cpe: Programme(versions) for cpe, versions in versions_on(cpes, days).items()}
