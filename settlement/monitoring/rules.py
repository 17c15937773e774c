from datetime import datetime, time, timedelta

from flex.calendar.rules import LISBON, ONE_DAY, day_at


def last_start_due(*, now: datetime, at: time, grace: timedelta) -> datetime:
    """Return the latest nightly start whose run has had its time to finish."""
    start = datetime.combine(day_at(now - grace), at, LISBON)
    return start if start <= now - grace else start - ONE_DAY
