"""The market day, which runs from 23:00 to 23:00, Lisbon time, and its numbered periods."""

from datetime import date

from flex.calendar.rules import ONE_DAY, Days, Period, day_of, midnight

_AHEAD_OF_LISBON = 4
"""Quarter-hours. The clocks never change between 23:00 and midnight."""


def market_day(day: date) -> Period:
    return market_days(Days(day, day))


def market_days(days: Days) -> Period:
    start, end = midnight(days.first), midnight(days.last + ONE_DAY)
    return Period(start - _AHEAD_OF_LISBON, end - _AHEAD_OF_LISBON)


def market_day_of(quarter: int) -> date:
    return day_of(quarter + _AHEAD_OF_LISBON)


def periods_of(day: date, minutes: int) -> list[Period]:
    """Return a day's periods of 15 or 60 minutes. They are numbered from 1 by elapsed time."""
    span, step = market_day(day), minutes // 15
    return [Period(start, start + step) for start in range(span.start, span.end, step)]


def period_number(quarter: int, minutes: int) -> int:
    return (quarter - market_day(market_day_of(quarter)).start) // (minutes // 15) + 1
