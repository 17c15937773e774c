"""Which market days are to be settled, and whether their inputs have changed since they were."""

import hashlib
from datetime import date, datetime

from flex.calendar.rules import ALL_DAYS, ONE_DAY, Days, quarter_at, start_of
from flex.parameters.queries import parameters
from settlement.reserves.inputs.models import TsoSeries
from settlement.reserves.results.band_loading import days_with_band
from settlement.reserves.results.loading import load_day
from settlement.reserves.results.models import DayLedger, DayProgress
from settlement.reserves.results.sources import sources
from settlement.reserves.rules.day import Day
from settlement.reserves.rules.reported import SHAREABLE
from tenders.reserves.days.models import MarketDay
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.rules.periods import market_day_of

_MONTHS_TO_FIRST_NOTE = 2


def digest_of(inputs: Day) -> str:
    return hashlib.sha256(repr(inputs).encode()).hexdigest()


def due_days(now: datetime, asked: Days | None) -> list[date]:
    """Leave out a closed day that is too old for its note to be corrected, unless asked for it."""
    last = market_day_of(quarter_at(now)) - ONE_DAY
    span = Days(ALL_DAYS.first, last) & (asked or ALL_DAYS)
    known = {day for source in sources() for day in source.days()} | days_with_band(span)
    for rows in (
        MarketDay.objects.all(),
        UnitProgramme.objects.all(),
        TsoSeries.objects.exclude(kind__in=SHAREABLE),
        DayProgress.objects.all(),
    ):
        known.update(rows.values_list("day", flat=True).distinct())
    if asked is None:
        months = parameters().reserves_on(last).note_correction_months + _MONTHS_TO_FIRST_NOTE
        old = DayLedger.objects.filter(
            is_current=True,
            pending=0,
            day__lt=last - 31 * months * ONE_DAY,
            day__in=DayProgress.objects.exclude(digest="").values("day"),
        )
        known.difference_update(old.values_list("day", flat=True))
    return sorted(day for day in known if day in span)


def unsettled_days(month: date) -> list[date]:
    """Return the month's market days that have no results, or whose inputs have changed since."""
    days = Days.month_of(month)
    progress = DayProgress.objects.filter(day__range=(days.first, days.last))
    digests = dict(progress.exclude(digest="").values_list("day", "digest"))
    return [
        day
        for day in due_days(start_of(days.period.end), days)
        if day not in digests or digests[day] != digest_of(load_day(day))
    ]
