"""What a run has to work out for a unit."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from flex.calendar.rules import FIRST_DAY, LAST_DAY, ONE_DAY, Days, Period, day_of, merged
from settlement.payments.rules.outcomes import InstructionOutcome


@dataclass(frozen=True)
class Standing:
    """A unit's dates, and how far earlier runs got."""

    contract_days: Days
    settled_to: date | None
    case_days: Days | None
    """A case records what happened, so all of it has ended, whatever the clock says."""
    stale: Sequence[Days]


@dataclass(frozen=True)
class Known:
    """An instruction, and its current result if it has one."""

    id: int
    code: str
    version: int
    period: Period
    reads_from: date | None
    pending: bool


@dataclass(frozen=True)
class Work:
    days: list[Days]
    """The days whose availability is to be worked out."""
    revisit: list[Days]
    """More days, to be worked out only where they already have a result."""
    instructions: list[Known]
    settled_to: date | None
    until: int | None
    """The first quarter-hour that has not started, if the clock matters."""


def asked_work(standing: Standing, known: Sequence[Known], *, days: Days, now: int) -> Work:
    """Return all that has ended on these days, changed or not. `now` is a quarter-hour."""
    last_ended = LAST_DAY if standing.case_days else day_of(now) - ONE_DAY
    due = [one for one in _ended(standing, known, now) if day_of(one.period.start) in days]
    return Work(
        days=merged([days & Days(FIRST_DAY, last_ended)]),
        revisit=[],
        instructions=due,
        settled_to=standing.settled_to,
        until=None if standing.case_days else now + 1,
    )


def daily_work(standing: Standing, known: Sequence[Known], *, now: int) -> Work:
    """Return what has ended since the last run, what is pending, and what has changed."""
    on_record = standing.case_days or Days(FIRST_DAY, day_of(now) - ONE_DAY)
    since = standing.settled_to + ONE_DAY if standing.settled_to else FIRST_DAY
    passed = Days(since, on_record.last)
    contract = standing.contract_days
    # The last day's window may run past midnight.
    payable = standing.case_days or on_record & Days(contract.first, contract.last + ONE_DAY)

    def is_due(one: Known) -> bool:
        own = one.period.days
        if one.reads_from is None:
            return standing.case_days is None or own.first in standing.case_days
        read = Days(one.reads_from, own.last)
        # One that was settled before its day was over may have been forfeited since.
        return one.pending or own.overlaps(passed) or any(map(read.overlaps, standing.stale))

    return Work(
        days=merged(span & payable for span in (passed, *standing.stale)),
        revisit=merged(standing.stale),
        instructions=[one for one in _ended(standing, known, now) if is_due(one)],
        settled_to=on_record.last,
        until=None if standing.case_days else now + 1,
    )


def _ended(standing: Standing, known: Sequence[Known], now: int) -> list[Known]:
    return [one for one in known if standing.case_days or one.period.end <= now]


def first_day_read(outcome: InstructionOutcome, period: Period) -> date:
    """Return the earliest day on which a change could alter an instruction's outcome."""
    baseline = outcome.baseline
    if baseline is None:
        return outcome.day
    first = day_of(
        min([period.start - len(outcome.measured_before_w), *baseline.adjustment_quarters])
    )
    back = outcome.day - (baseline.oldest_day or outcome.day)
    if baseline.per_asset:
        # A late reading on any recent day could let the assets be taken together again.
        back = max(back, outcome.parameters.recent_history_days * ONE_DAY)
    return first - back
