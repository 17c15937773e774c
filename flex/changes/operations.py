"""Every operation that changes an input of settlement calls one of these, in its transaction."""

from collections.abc import Iterable

from flex.calendar.rules import Days
from flex.changes.models import InputChange


def note_changes(changes: Iterable[tuple[str, Days]]) -> None:
    """Note, for each CPE, the days whose readings, programmes, instructions or terms changed."""
    InputChange.objects.bulk_create(
        InputChange(cpe=cpe, first_day=days.first, last_day=days.last) for cpe, days in changes
    )


def note_market_change(days: Days) -> None:
    note_changes([("", days)])
