"""What a unit's tests add up to, and by when (clauses 3.3.4 and 3.3.9)."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from enum import StrEnum
from itertools import takewhile

from flex.calendar.rules import ONE_DAY, day_at, midnight, start_of

LONGEST_TEST_QUARTERS = 96
LONGEST_RESPONSE_MINUTES = 10_080


class Standing(StrEnum):
    SCHEDULED = "scheduled"
    CANCELLED = "cancelled"
    AWAITING_DATA = "awaiting_data"
    """It was worked out, but readings or a programme were missing."""
    INCONCLUSIVE = "inconclusive"
    PASSED = "passed"
    FAILED = "failed"


def _conclusive_latest_first(standings: Sequence[Standing]) -> list[Standing]:
    return [one for one in reversed(standings) if one in (Standing.PASSED, Standing.FAILED)]


def is_qualified(standings: Sequence[Standing]) -> bool:
    """Tell whether the last conclusive test was passed. Tests come in the order of their issue."""
    return _conclusive_latest_first(standings)[:1] == [Standing.PASSED]


def failures_in_a_row(standings: Sequence[Standing]) -> int:
    """Count the failures since the last pass. Other tests neither add to them nor break the run."""
    latest = _conclusive_latest_first(standings)
    return len(list(takewhile(lambda one: one is Standing.FAILED, latest)))


def last_day_after(event: datetime, *, days: int) -> date:
    """Return the last day of a term. The day of the event that opens it does not count."""
    return day_at(event) + days * ONE_DAY


def end_of(day: date) -> datetime:
    return start_of(midnight(day + ONE_DAY))


def last_moment_of(day: date) -> datetime:
    """Return a deadline that reads as 23:59 of its own day, not as 00:00 of the next."""
    return end_of(day) - timedelta.resolution
