from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Days, start_of
from flex.programmes.models import ProgrammeUpload, ProgrammeVersion
from flex.programmes.rules import Programme, Version


def visible_to(user: Viewer) -> QuerySet[ProgrammeVersion]:
    return restrict(ProgrammeVersion.objects.all(), user, provider="asset__provider")


def uploads_visible_to(user: Viewer) -> QuerySet[ProgrammeUpload]:
    return ProgrammeUpload.objects.filter(user=user.pk or 0)


def covering(
    rows: QuerySet[ProgrammeVersion], cpes: Iterable[str], days: Days
) -> QuerySet[ProgrammeVersion]:
    """Keep these CPEs' versions that cover any of these days, in the order they were stored."""
    start, end = start_of(days.period.start), start_of(days.period.end)
    rows = rows.filter(asset__cpe__in=cpes, end__gt=start, start__lt=end)
    return rows.select_related("asset").order_by("pk")


def versions_on(cpes: Iterable[str], days: Days) -> dict[str, list[Version]]:
    versions = defaultdict(list)
    for row in covering(ProgrammeVersion.objects.all(), cpes, days):
        versions[row.asset.cpe].append(row.as_version())
    return versions


def programmes_on(cpes: Iterable[str], days: Days) -> dict[str, Programme]:
    return {cpe: Programme(versions) for cpe, versions in versions_on(cpes, days).items()}
