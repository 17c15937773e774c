"""The time limits on personal data."""

from datetime import date

from flex.calendar.rules import ONE_DAY, Days

KEPT_YEARS = 20
"""Clause 8.1.4."""


def answer_due(asked: date) -> date:
    """Return the same day of the next month, or its last day (GDPR, article 12.3)."""
    following = Days.month_of(Days.month_of(asked).last + ONE_DAY)
    return following.last.replace(day=min(asked.day, following.last.day))


def kept_since(today: date) -> date:
    """Return the earliest day of last use that still keeps a person's data."""
    month = Days.month_of(date(today.year - KEPT_YEARS, today.month, 1))
    return month.last.replace(day=min(today.day, month.last.day))
