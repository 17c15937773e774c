from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.calendar.rules import Days
from settlement.reserves.results.models import DayLedger, DayProgress, UnitDay


def visible_to(user: Viewer) -> QuerySet[UnitDay]:
    """Return units' days, of every version."""
    return restrict(UnitDay.objects.all(), user, provider="provider")


def ledgers_visible_to(user: Viewer) -> QuerySet[DayLedger]:
    return DayLedger.objects.all() if access_of(user).is_staff else DayLedger.objects.none()


def current_on(days: Days) -> QuerySet[UnitDay]:
    """Return the results that count on these market days. The caller decides who may see them."""
    rows = UnitDay.objects.filter(is_current=True, day__range=(days.first, days.last))
    return rows.select_related("unit").order_by("unit__code", "day")


def failed_days() -> QuerySet[DayProgress]:
    return DayProgress.objects.exclude(error="").order_by("day")
