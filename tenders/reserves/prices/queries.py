from datetime import date

from django.db.models import QuerySet

from flex.access.roles import Viewer, access_of
from flex.calendar.rules import Days
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.rules.periods import periods_of


def day_ahead_cents(days: Days) -> dict[int, int]:
    """Return the price of each quarter-hour of these market days that has one."""
    versions = DayAheadPrices.objects.filter(day__range=(days.first, days.last)).order_by("pk")
    return {
        quarter: cents
        for version in {version.day: version for version in versions}.values()
        for period, cents in zip(
            periods_of(version.day, version.minutes), version.cents, strict=True
        )
        for quarter in period
    }


def visible_to(user: Viewer) -> QuerySet[DayAheadPrices]:
    """The prices are the same for staff and for every provider."""
    return DayAheadPrices.objects.all() if access_of(user).roles else DayAheadPrices.objects.none()


def days_without_prices(days: Days) -> list[date]:
    stored = DayAheadPrices.objects.filter(day__range=(days.first, days.last))
    return sorted(set(days) - set(stored.values_list("day", flat=True)))
