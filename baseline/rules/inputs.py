"""What a baseline is computed from."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from baseline.rules.pool import NeighbourPool
from flex.calendar.rules import Calendar, Period
from flex.metering.series import Meters
from flex.parameters.rules import SettlementParameters
from flex.programmes.rules import Programme


class Events:
    """When each asset was under an instruction: any that was not cancelled, in any unit."""

    def __init__(self, units: Iterable[tuple[Sequence[str], Sequence[Period]]] = ()) -> None:
        """Take, for each unit, its CPEs and the periods of its instructions."""
        self._periods: list[Sequence[Period]] = []
        self._days: dict[int, frozenset[date]] = {}
        self._units_of: dict[str, list[int]] = defaultdict(list)
        for cpes, periods in units:
            for cpe in cpes:
                self._units_of[cpe].append(len(self._periods))
            self._periods.append(periods)

    def days(self, cpes: Iterable[str]) -> frozenset[date]:
        """Return the event days of any of these assets."""
        return frozenset().union(*(self._days_of(unit) for unit in self._units(cpes)))

    def periods(self, cpes: Iterable[str]) -> set[Period]:
        return {period for unit in self._units(cpes) for period in self._periods[unit]}

    def free_before(self, start: int, *, cpes: Iterable[str], count: int) -> tuple[int, ...]:
        """Return the latest quarter-hours before `start` that lie in no instruction."""
        free: list[int] = []
        limit = start
        for period in sorted(self.periods(cpes), key=lambda one: one.end, reverse=True):
            free += range(limit - 1, period.end - 1, -1)[: count - len(free)]
            if len(free) == count:
                break
            limit = min(limit, period.start)
        free += range(limit - 1, limit - 1 - (count - len(free)), -1)
        return tuple(reversed(free))

    def _units(self, cpes: Iterable[str]) -> set[int]:
        return {unit for cpe in cpes for unit in self._units_of.get(cpe, ())}

    def _days_of(self, unit: int) -> frozenset[date]:
        if unit not in self._days:
            self._days[unit] = frozenset(d for period in self._periods[unit] for d in period.days)
        return self._days[unit]


@dataclass(frozen=True)
class Records:
    """What is known about the market, whether it came from a case or from the database."""

    calendar: Calendar
    meters: Meters
    events: Events
    programmes: Mapping[str, Programme]
    neighbours: NeighbourPool


@dataclass(frozen=True)
class Activation:
    period: Period
    issued_at: datetime
    adjusts_history: bool
    """False under the Dynamic product (VR 11)."""
    parameters: SettlementParameters
