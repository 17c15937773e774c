from datetime import datetime

from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of, restrict
from flex.calendar.rules import Days, day_at
from tenders.reserves.band.trials.models import BandDraw, BandTest
from tenders.reserves.rules.periods import market_days


def visible_to(user: Viewer) -> QuerySet[BandTest]:
    """A provider sees a test of its own only once the notice is given."""
    rows = restrict(BandTest.objects.all(), user, provider="unit__provider")
    rows = rows.select_related("unit__provider", "draw")
    return rows if access_of(user).is_staff else rows.exclude(notified_at=None)


def draws_visible_to(user: Viewer, now: datetime) -> QuerySet[BandDraw]:
    """The seed gives away every hour, so providers see a draw only when its month is over."""
    access, rows = access_of(user), BandDraw.objects.all()
    if access.is_staff:
        return rows
    return rows.filter(month__lt=day_at(now).replace(day=1)) if access.roles else rows.none()


def tests_on(days: Days) -> QuerySet[BandTest]:
    """Return the passed and failed tests of these market days. A failure is a missed dispatch."""
    span, decided = market_days(days), (BandTest.Status.PASSED, BandTest.Status.FAILED)
    rows = BandTest.objects.filter(start__gte=span.start, start__lt=span.end, status__in=decided)
    return rows.select_related("unit").order_by("start", "pk")
