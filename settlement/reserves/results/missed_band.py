"""Finds the units whose missed band is a ground for suspension (Proc. 13-B §10)."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from django.db.models import QuerySet

from flex.access.roles import Viewer
from flex.calendar.rules import ONE_DAY, Days
from flex.parameters.queries import parameters
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.queries import visible_to
from settlement.reserves.rules.band_items import held_and_missed_wh
from settlement.reserves.rules.items import Heading
from tenders.reserves.rules.quantities import percent
from tenders.reserves.units.models import ReserveUnit


def units_missing_band(user: Viewer, month: date) -> QuerySet[ReserveUnit]:
    """Return the units that missed too much of their band in this month and in the one before."""
    months = [Days.month_of(month.replace(day=1) - ONE_DAY), Days.month_of(month)]
    rows = [
        visible_to(user).filter(is_current=True, day__range=(days.first, days.last))
        for days in months
    ]
    # Only units that were charged in both months have their items unpacked.
    first, second = (
        set(
            one.filter(totals__has_key=Heading.BAND_NOT_OFFERED.value).values_list(
                "unit", flat=True
            )
        )
        for one in rows
    )
    units = first & second
    for days, one in zip(months, rows, strict=True):
        most = percent(parameters().reserves_on(days.last).brr_missed_band_percent) if units else 0
        units = {unit for unit in units if _missed_share(one.filter(unit=unit)) > most}
    return ReserveUnit.objects.filter(pk__in=units).order_by("code")


def _missed_share(rows: Iterable[UnitDay]) -> Fraction:
    days = [held_and_missed_wh(row.items, minutes=row.minutes) for row in rows]
    return Fraction(sum(missed for _, missed in days), sum(held for held, _ in days) or 1)
