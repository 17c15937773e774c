from django.db.models import QuerySet

from flex.access.roles import Role, Viewer, access_of
from flex.calendar.rules import Days
from tenders.reserves.analysis.imports.models import AnalysisDay, AnalysisFile

IMPORTERS = (Role.DISPATCHER, Role.SETTLER, Role.ADMINISTRATOR)


def visible_to(user: Viewer) -> QuerySet[AnalysisFile]:
    access = access_of(user)
    if access.is_staff:
        return AnalysisFile.objects.all()
    published = AnalysisFile.objects.filter(published_at__isnull=False)
    return published if access.roles else published.none()


def stored_days(user: Viewer, *kinds: str) -> QuerySet[AnalysisDay]:
    """Return the days of stored files, in the order of storing."""
    files = visible_to(user).filter(kind__in=kinds, stored_at__isnull=False)
    return AnalysisDay.objects.filter(file__in=files).order_by("file__stored_at", "file", "day")


def counting_days(user: Viewer, kind: str, days: Days) -> QuerySet[AnalysisDay]:
    within = stored_days(user, kind).filter(day__range=(days.first, days.last))
    last = dict(within.values_list("day", "pk"))
    return AnalysisDay.objects.filter(pk__in=last.values()).order_by("day")


def days_replaced_by(file: AnalysisFile, user: Viewer) -> int:
    others = stored_days(user, file.kind).exclude(file=file).filter(day__in=file.days.values("day"))
    return others.order_by().values("day").distinct().count()
