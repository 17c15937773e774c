"""The one module that knows about time.

A quarter-hour is a whole number: those elapsed since 1970-01-01T00:00Z. Days and clock times are
Lisbon's, so a day has 92, 96 or 100 quarter-hours.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from typing import Self
from zoneinfo import ZoneInfo

LISBON = ZoneInfo("Europe/Lisbon")
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
QUARTER_HOUR = timedelta(minutes=15)
ONE_DAY = timedelta(days=1)
MINUTES_IN_A_DAY = 24 * 60
FIRST_DAY = date(2000, 1, 1)
LAST_DAY = date(2099, 12, 31)
"""Input dated outside these two days is a mistake, and is refused."""


def quarter_at(instant: datetime) -> int:
    """Return the quarter-hour in which an instant lies."""
    return (instant - EPOCH) // QUARTER_HOUR


def start_of(quarter: int) -> datetime:
    return EPOCH + quarter * QUARTER_HOUR


def is_on_quarter(instant: datetime) -> bool:
    return not (instant - EPOCH) % QUARTER_HOUR


def utc_text(instant: datetime) -> str:
    return instant.astimezone(UTC).isoformat().replace("+00:00", "Z")


def day_at(instant: datetime) -> date:
    return instant.astimezone(LISBON).date()


@lru_cache(maxsize=65536)
def local_time(quarter: int) -> tuple[date, int]:
    """Return a quarter-hour's day, and its clock time in minutes after 00:00."""
    local = start_of(quarter).astimezone(LISBON)
    return local.date(), 60 * local.hour + local.minute


def day_of(quarter: int) -> date:
    return local_time(quarter)[0]


@lru_cache(maxsize=65536)
def quarters_at_clock(day: date, minute: int) -> tuple[int, ...]:
    """Return the quarter-hours that start at a clock time: none, one or, in autumn, two."""
    clock = time(*divmod(minute, 60))
    guesses = {quarter_at(datetime.combine(day, clock.replace(fold=f), LISBON)) for f in (0, 1)}
    return tuple(sorted(q for q in guesses if local_time(q) == (day, minute)))


@cache
def midnight(day: date) -> int:
    """Return a day's first quarter-hour."""
    return quarter_at(datetime.combine(day, time(), LISBON))


@dataclass(frozen=True, order=True)
class Period:
    """The quarter-hours from `start` up to, but without, `end`."""

    start: int
    end: int

    @classmethod
    def of_day(cls, day: date) -> Self:
        return cls(midnight(day), midnight(day + ONE_DAY))

    @classmethod
    def covering(cls, start: datetime, end: datetime) -> Self:
        """Return the quarter-hours that overlap a span of time."""
        return cls(quarter_at(start), quarter_at(end) + (not is_on_quarter(end)))

    @classmethod
    def within(cls, start: datetime, end: datetime) -> Self:
        """Return the quarter-hours that lie wholly inside a span of time."""
        first = quarter_at(start) + (not is_on_quarter(start))
        return cls(first, max(first, quarter_at(end)))

    @property
    def days(self) -> "Days":
        return Days(day_of(self.start), day_of(self.end - 1))

    def overlaps(self, other: "Period") -> bool:
        return max(self.start, other.start) < min(self.end, other.end)

    def __contains__(self, quarter: int) -> bool:
        return self.start <= quarter < self.end

    def __iter__(self) -> Iterator[int]:
        return iter(range(self.start, self.end))

    def __len__(self) -> int:
        return self.end - self.start


@dataclass(frozen=True, order=True)
class Days:
    """The days from `first` to `last`, both included. It is empty if `last` is the earlier."""

    first: date
    last: date

    @classmethod
    def month_of(cls, day: date) -> Self:
        first = day.replace(day=1)
        return cls(first, (first + 31 * ONE_DAY).replace(day=1) - ONE_DAY)

    @classmethod
    def spanning(cls, spans: Iterable["Days"]) -> Self:
        """Return the shortest span that holds all of these, of which there is at least one."""
        firsts, lasts = zip(*((one.first, one.last) for one in spans), strict=True)
        return cls(min(firsts), max(lasts))

    @property
    def period(self) -> Period:
        return Period(midnight(self.first), midnight(self.last + ONE_DAY))

    def overlaps(self, other: "Days") -> bool:
        return max(self.first, other.first) <= min(self.last, other.last)

    def __and__(self, other: "Days") -> "Days":
        return Days(max(self.first, other.first), min(self.last, other.last))

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return map(date.fromordinal, range(self.first.toordinal(), self.last.toordinal() + 1))

    def __len__(self) -> int:
        return max((self.last - self.first).days + 1, 0)


ALL_DAYS = Days(FIRST_DAY, LAST_DAY)


def stretches(quarters: Iterable[int]) -> list[Period]:
    """Join consecutive quarter-hours into periods."""
    return joined(Period(quarter, quarter + 1) for quarter in sorted(set(quarters)))


def joined(periods: Iterable[Period]) -> list[Period]:
    """Join periods, given in time order, where one starts as another ends."""
    found: list[Period] = []
    for period in periods:
        if found and found[-1].end == period.start:
            found[-1] = Period(found[-1].start, period.end)
        else:
            found.append(period)
    return found


def merged(spans: Iterable[Days]) -> list[Days]:
    """Return the same days as few spans as possible, in order."""
    found: list[Days] = []
    for span in sorted(one for one in spans if one):
        if found and span.first <= found[-1].last + ONE_DAY:
            found[-1] = Days.spanning((found[-1], span))
        else:
            found.append(span)
    return found


@cache
def national_holidays(year: int) -> frozenset[date]:
    return frozenset(day for day, _ in named_national_holidays(year))


def named_national_holidays(year: int, *, in_english: bool = False) -> list[tuple[date, str]]:
    import holidays  # Slow to import, and reading a meter file has no need of it.

    language = "en_US" if in_english else "pt_PT"
    return sorted(holidays.country_holidays("PT", years=year, language=language).items())


@dataclass(frozen=True)
class Calendar:
    """Tells working days from the others."""

    extra_holidays: frozenset[date] = frozenset()

    def is_working(self, day: date) -> bool:
        return (
            day.weekday() < 5
            and day not in self.extra_holidays
            and day not in national_holidays(day.year)
        )

    def add_working_days(self, day: date, count: int) -> date:
        """Return the `count`-th working day after `day`."""
        while count:
            day += ONE_DAY
            count -= self.is_working(day)
        return day
