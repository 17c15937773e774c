"""Whether a day has a declared programme (VR 8)."""

from collections.abc import Collection
from datetime import date

from flex.calendar.rules import Period, start_of
from flex.programmes.rules import Programme


def undeclared(programme: Programme, day: date, in_window: Collection[int] = ()) -> bool:
    """Tell whether nothing is declared in time for a day, or for some quarter-hour of a window.

    Lisbon's last hour belongs to the market's next day, and so to the next day's programme.
    """
    whole = Period.of_day(day)
    declared = {
        quarter: programme.declared(quarter, start_of(quarter)) is not None
        for quarter in Period(whole.start, whole.end - 4)
    }
    return not any(declared.values()) or not all(declared.get(q, True) for q in in_window)
