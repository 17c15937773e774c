"""Products and service windows."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import lru_cache

from flex.calendar.rules import MINUTES_IN_A_DAY, ONE_DAY, Calendar, Days, Period, local_time


class Product(StrEnum):
    DYNAMIC = "dynamic"
    SECURE = "secure"
    SUSTAIN = "sustain"
    RESTORE = "restore"


class DayType(StrEnum):
    WORKING = "working"
    NON_WORKING = "non_working"
    ALL = "all"


@dataclass(frozen=True)
class Window:
    """Clock times, in minutes after 00:00. An end at or before the start is on the next day."""

    months: frozenset[int]
    days: DayType
    start_minute: int
    end_minute: int

    @property
    def minutes(self) -> range:
        """Return its clock times, counted from 00:00 of the day on which it opens."""
        overnight = self.end_minute <= self.start_minute
        return range(self.start_minute, self.end_minute + overnight * MINUTES_IN_A_DAY)

    def opens_on(self, day: date, calendar: Calendar) -> bool:
        day_type = DayType.WORKING if calendar.is_working(day) else DayType.NON_WORKING
        return day.month in self.months and self.days in (DayType.ALL, day_type)


@dataclass(frozen=True)
class Service:
    """A contract's dates and windows."""

    days: Days
    windows: tuple[Window, ...]

    def quarters_on(self, day: date, calendar: Calendar) -> frozenset[int]:
        """Return the quarter-hours of a day whose clock time lies in a window."""
        return _quarters_on(self, day, calendar)


@lru_cache(maxsize=4096)
def _quarters_on(service: Service, day: date, calendar: Calendar) -> frozenset[int]:
    opened = [
        (window.minutes, elapsed)
        for opening, elapsed in ((day, 0), (day - ONE_DAY, MINUTES_IN_A_DAY))
        for window in service.windows
        if opening in service.days and window.opens_on(opening, calendar)
    ]
    return frozenset(
        quarter
        for minutes, elapsed in opened
        for quarter in Period.of_day(day)
        if local_time(quarter)[1] + elapsed in minutes
    )


def clock_text(minute: int) -> str:
    return f"{minute // 60:02d}:{minute % 60:02d}"
