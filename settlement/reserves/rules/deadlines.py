"""The monthly note's deadlines (Proc. 21 §7). Only national holidays count in them."""

from datetime import date

from flex.calendar.rules import ONE_DAY, Calendar, Days
from flex.parameters.rules import ReserveParameters


def issue_by(month: Days, values: ReserveParameters) -> date:
    return Calendar().add_working_days(month.last, values.note_issue_working_days)


def contest_by(issued_on: date, values: ReserveParameters) -> date:
    return Calendar().add_working_days(issued_on, values.note_contest_working_days)


def correct_by(first_issued_on: date, values: ReserveParameters) -> date:
    """Return the same day of the month, or that month's last if it is shorter."""
    years, month = divmod(first_issued_on.month - 1 + values.note_correction_months, 12)
    days = Days.month_of(date(first_issued_on.year + years, month + 1, 1))
    return min(days.first + (first_issued_on.day - 1) * ONE_DAY, days.last)
