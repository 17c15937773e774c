from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from django.db.models import DateTimeField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet
from django.db.models.functions import TruncDate

from flex.access.roles import Viewer, access_of, restrict
from flex.assets.models import Claim
from flex.calendar.rules import LISBON, Days, start_of
from flex.programmes.models import ProgrammeUpload, ProgrammeVersion
from flex.programmes.rules import Programme, Source, Version


def visible_to(user: Viewer) -> QuerySet[ProgrammeVersion]:
    """A provider sees what it declared, and the references that lie within its right to the CPE."""
    rows = restrict(ProgrammeVersion.objects.all(), user, provider="asset__provider")
    if access_of(user).is_staff:
        return rows
    # The market's day begins at 23:00 in Lisbon, on the eve of the day that it is for.
    rows = rows.alias(
        from_day=_day("start", timedelta(hours=1)), to_day=_day("end", -timedelta(seconds=1))
    )
    rights = Claim.objects.filter(
        asset=OuterRef("asset"),
        status=Claim.Status.CONFIRMED,
        first_day__lte=OuterRef("from_day"),
        last_day__gte=OuterRef("to_day"),
    )
    return rows.filter(Q(source=Source.PROVIDER) | Exists(rights))


def _day(field: str, shift: timedelta) -> TruncDate:
    return TruncDate(ExpressionWrapper(F(field) + shift, DateTimeField()), tzinfo=LISBON)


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
