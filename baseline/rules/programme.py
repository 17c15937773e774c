"""The programme method (VR 7), and discrepancies between programmes (VR 10)."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from baseline.rules.explanation import (
    Lack,
    Method,
    Part,
    Pending,
    ProgrammeChoice,
    ProgrammeUse,
    Reason,
)
from flex.calendar.rules import Period, start_of
from flex.parameters.rules import SettlementParameters
from flex.programmes.rules import Programme, Version, differ


def programme_part(
    cpe: str, programme: Programme, *, period: Period, issued_at: datetime
) -> Part | Pending:
    chosen = {quarter: _choose(programme, quarter, issued_at) for quarter in period}
    found = {quarter: one for quarter, one in chosen.items() if one}
    if len(found) < len(period):
        missing = tuple(quarter for quarter in period if quarter not in found)
        return Pending(Reason.MISSING_PROGRAMME, (Lack(cpe, missing),))
    reference_w = tuple(-version.at(quarter) for quarter, (version, _) in found.items())
    uses = tuple(ProgrammeUse(v.source, v.received_at, choice) for v, choice in found.values())
    return Part(Method.PROGRAMME, (cpe,), reference_w, programmes=uses)


def _choose(
    programme: Programme, quarter: int, issued_at: datetime
) -> tuple[Version, ProgrammeChoice] | None:
    declared = programme.declared(quarter, issued_at)
    reference = programme.reference(quarter, issued_at)
    if declared is None:
        return (reference, ProgrammeChoice.NOTHING_DECLARED) if reference else None
    if reference and reference.hourly and not declared.hourly:
        return reference, ProgrammeChoice.HOURLY_REFERENCE
    return declared, ProgrammeChoice.DECLARED


class Fault(StrEnum):
    UNTRUE = "untrue"
    STALE = "stale"
    UNDECLARED = "undeclared"


@dataclass(frozen=True)
class Discrepancy:
    """One quarter-hour's discrepancy, with the two versions that were compared."""

    cpe: str
    quarter: int
    fault: Fault
    declared_w: int | None
    declared_at: datetime | None
    reference_w: int
    reference_at: datetime


def discrepancies(
    cpe: str,
    programme: Programme,
    *,
    quarters: Period,
    in_window: Container[int],
    services: Iterable[tuple[Period, datetime]],
    parameters: SettlementParameters,
) -> Iterator[Discrepancy]:
    """Yield the first fault of each quarter-hour that has one.

    `services` are the periods of the unit's service instructions, and when each was issued.
    """
    nearby = [(period, issued_at) for period, issued_at in services if period.overlaps(quarters)]
    for quarter in quarters:
        issues = [issued_at for period, issued_at in nearby if quarter in period]
        for fault, declared, moment in _claims(programme, quarter, issues, parameters):
            reference = programme.reference(quarter, moment)
            if reference is None:
                break
            tolerance_w = parameters.programme_tolerance_w
            if (
                differ(declared, reference, quarter=quarter, tolerance_w=tolerance_w)
                if declared
                else quarter in in_window
            ):
                yield _discrepancy(cpe, quarter, fault, declared, reference)
                break


def _claims(
    programme: Programme, quarter: int, issues: list[datetime], parameters: SettlementParameters
) -> Iterator[tuple[Fault, Version | None, datetime]]:
    """Yield each declared version to check, with the moment of the reference to check it by."""
    if declared := programme.declared(quarter, start_of(quarter)):
        yield Fault.UNTRUE, declared, declared.received_at
    else:
        yield Fault.UNDECLARED, None, start_of(quarter)
    time_to_update = timedelta(minutes=parameters.programme_update_minutes)
    for issued_at in sorted(issues):
        if declared := programme.declared(quarter, issued_at):
            yield Fault.STALE, declared, max(declared.received_at, issued_at - time_to_update)


def _discrepancy(
    cpe: str, quarter: int, fault: Fault, declared: Version | None, reference: Version
) -> Discrepancy:
    return Discrepancy(
        cpe=cpe,
        quarter=quarter,
        fault=fault,
        declared_w=declared.at(quarter) if declared else None,
        declared_at=declared.received_at if declared else None,
        reference_w=reference.at(quarter),
        reference_at=reference.received_at,
    )
