from django.db.models import QuerySet

from flex.access.roles import Viewer, restrict
from flex.calendar.rules import Period, stretches
from tenders.failures.models import Failure, Measure


def visible_to(user: Viewer) -> QuerySet[Failure]:
    return restrict(Failure.objects.all(), user, provider="contract__provider")


def measures_visible_to(user: Viewer) -> QuerySet[Measure]:
    return Measure.objects.filter(failure__in=visible_to(user))


def awaited(user: Viewer) -> QuerySet[Measure]:
    """Return the measures of open cases that have no response yet."""
    return measures_visible_to(user).filter(failure__state=Failure.State.OPEN, responded_at=None)


def failed_periods(failure: Failure) -> list[Period]:
    return stretches(failure.short_quarters) or [failure.period]
