"""Every operation that changes an input of settlement calls one of these, in its transaction."""

from collections.abc import Iterable

from flex.bulk import insert_rows
from flex.calendar.rules import Days
from flex.changes.models import InputChange


def note_changes(changes: Iterable[tuple[str, Days]]) -> None:
    """Note, for each CPE, the days whose readings, programmes, instructions or terms changed."""
    rows = ((cpe, days.first, days.last) for cpe, days in changes)
    insert_rows(InputChange, ("cpe", "first_day", "last_day"), rows)


def note_market_change(days: Days) -> None:
    note_changes([("", days)])
