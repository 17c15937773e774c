"""Instructions and availability notices."""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from flex.calendar.rules import Period, day_at, day_of

LEAST_POWER_W = 4
"""The least power whose quarter-hour is a whole watt-hour."""


class Kind(StrEnum):
    SERVICE = "service"
    TEST = "test"


@dataclass(frozen=True)
class Call:
    """An instruction that was not cancelled, as finally amended."""

    code: str
    kind: Kind
    issued_at: datetime
    period: Period
    power_w: int
    """The power first instructed."""
    changes: tuple[tuple[int, int], ...] = ()
    """Each a quarter-hour, and the power from then on."""
    acknowledged_at: datetime | None = None
    declined: bool = False
    excluded_cpes: frozenset[str] = frozenset()
    reactive_waived: bool = False
    withheld: bool = False

    @property
    def day(self) -> date:
        return day_of(self.period.start)

    def power_at(self, quarter: int) -> int:
        power = self.power_w
        for start, changed in sorted(self.changes, key=lambda change: change[0]):
            if start <= quarter:
                power = changed
        return power


@dataclass(frozen=True)
class Notice:
    """Tells a Dynamic unit to be available."""

    issued_at: datetime
    period: Period
    """The quarter-hours that lie wholly within it."""

    def is_in_time_for(self, day: date, *, notice_days: int) -> bool:
        return (day - day_at(self.issued_at)).days >= notice_days
