"""A baseline, with all that is needed to work it out again by hand.

Results are stored as these classes' JSON, so a field that is added needs a default.
"""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from flex.programmes.rules import Source

Watts = tuple[int, ...]


class Method(StrEnum):
    ZERO = "zero"
    PROGRAMME = "programme"
    NEIGHBOURS = "neighbours"
    HISTORY = "history"


class DayFate(StrEnum):
    KEPT = "kept"
    HIGHEST = "highest"
    LOWEST = "lowest"
    CLOCK_CHANGE = "clock_change"
    EVENT_DAY = "event_day"
    MISSING_READINGS = "missing_readings"


@dataclass(frozen=True)
class HistoryDay:
    """An earlier day of the activation's type, and what became of it."""

    day: date
    fate: DayFate
    values_w: Watts = ()
    """For a candidate, the part's power at each needed clock time: the adjustment's come first."""
    outliers: tuple[int, ...] = ()
    """The places in `values_w` that were left out of the mean."""


class NeighbourFate(StrEnum):
    USED = "used"
    UNDER_CONTRACT = "under_contract"
    MISSING_READINGS = "missing_readings"


@dataclass(frozen=True)
class Neighbour:
    """Another party's plant. A provider is told how many there were, never which or where."""

    cpe: str
    distance_m: int
    fate: NeighbourFate


class ProgrammeChoice(StrEnum):
    DECLARED = "declared"
    NOTHING_DECLARED = "nothing_declared"
    HOURLY_REFERENCE = "hourly_reference"


@dataclass(frozen=True)
class ProgrammeUse:
    """The version that gave one quarter-hour's baseline."""

    source: Source
    received_at: datetime
    choice: ProgrammeChoice


@dataclass(frozen=True)
class Adjustment:
    """FA, and the two series over the adjustment quarter-hours whose mean difference it is."""

    measured_w: Watts
    reference_w: Watts
    value_w: int


@dataclass(frozen=True)
class Part:
    method: Method
    cpes: tuple[str, ...]
    reference_w: Watts
    """VR in each quarter-hour of the activation."""
    adjustment: Adjustment | None = None
    days: tuple[HistoryDay, ...] = ()
    """Most recent first."""
    neighbours: tuple[Neighbour, ...] = ()
    """Nearest first, as far as the last that was used."""
    programmes: tuple[ProgrammeUse, ...] = ()

    @property
    def adjustment_w(self) -> int:
        return self.adjustment.value_w if self.adjustment else 0


@dataclass(frozen=True)
class Baseline:
    parts: tuple[Part, ...]
    adjustment_quarters: tuple[int, ...]
    """Empty if no part is adjusted."""
    per_asset: bool
    """Whether the history assets had too few recent days in common, and were taken singly."""

    @property
    def adjustment_w(self) -> int:
        return sum(part.adjustment_w for part in self.parts)

    @property
    def values_w(self) -> list[int]:
        adjustment = self.adjustment_w
        columns = zip(*(part.reference_w for part in self.parts), strict=True)
        return [sum(column) + adjustment for column in columns]

    @property
    def oldest_day(self) -> date | None:
        """Return the oldest candidate of any history part."""
        return min((part.days[-1].day for part in self.parts if part.days), default=None)


class Reason(StrEnum):
    """Why there is no baseline, in the order in which reasons are given."""

    MISSING_READINGS = "missing_readings"
    MISSING_PROGRAMME = "missing_programme"
    FEW_NEIGHBOURS = "few_neighbours"
    SHORT_HISTORY = "short_history"


@dataclass(frozen=True)
class Lack:
    """What one asset lacks: data for some quarter-hours, or enough days or neighbours."""

    cpe: str
    quarters: tuple[int, ...] = ()
    found: int = 0
    needed: int = 0


@dataclass(frozen=True)
class Pending:
    reason: Reason
    lacks: tuple[Lack, ...]
