"""Sets one asset's declared and reference values side by side, for each quarter-hour of a day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from baseline.rules.programme import Discrepancy, Fault
from flex.calendar.rules import Period, start_of
from flex.programmes.rules import Programme


@dataclass(frozen=True)
class Line:
    quarter: int
    declared_w: int | None
    declared_at: datetime | None
    reference_w: int | None
    reference_at: datetime | None
    fault: Fault | None = None

    @property
    def difference_w(self) -> int | None:
        if self.declared_w is None or self.reference_w is None:
            return None
        return self.declared_w - self.reference_w


def side_by_side(day: date, programme: Programme, found: Sequence[Discrepancy]) -> list[Line]:
    """Return what settlement recorded at each fault, and the versions in force elsewhere."""
    faulty = {one.quarter: one for one in found}
    return [
        _as_settled(faulty[quarter]) if quarter in faulty else _in_force(programme, quarter)
        for quarter in Period.of_day(day)
    ]


def _as_settled(one: Discrepancy) -> Line:
    return Line(
        one.quarter, one.declared_w, one.declared_at, one.reference_w, one.reference_at, one.fault
    )


def _in_force(programme: Programme, quarter: int) -> Line:
    declared = programme.declared(quarter, start_of(quarter))
    moment = declared.received_at if declared else start_of(quarter)
    reference = programme.reference(quarter, moment)
    return Line(
        quarter,
        declared.at(quarter) if declared else None,
        declared.received_at if declared else None,
        reference.at(quarter) if reference else None,
        reference.received_at if reference else None,
    )
