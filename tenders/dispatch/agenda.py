"""A calendar's days: each unit's windows, notices, unavailability and instructions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from flex.batches import grouped
from flex.calendar.queries import calendar
from flex.calendar.rules import Days, Period, start_of, stretches
from flex.parameters.queries import parameters
from flex.web import formats
from tenders.contracts.models import Contract
from tenders.dispatch.models import AvailabilityNotice, Instruction, Unavailability
from tenders.dispatch.pages import Shown


@dataclass(frozen=True)
class Item:
    """The part of something that lies on one day."""

    kind: str
    period: Period
    day: Period
    shown: Shown | None = None

    @property
    def times(self) -> str:
        end = "24:00" if self.period.end == self.day.end else formats.clock(self.period.end)
        return f"{formats.clock(self.period.start)}–{end}"

    @property
    def offset(self) -> int:
        return self.period.start - self.day.start


@dataclass(frozen=True)
class AgendaDay:
    day: date
    units: list[tuple[Contract, list[Item]]]

    @property
    def length(self) -> int:
        return len(Period.of_day(self.day))


def agenda(units: Sequence[Contract], days: Days, now: datetime) -> list[AgendaDay]:
    """`units` are those that the reader may see."""
    nearby = {
        "contract__in": units,
        "start__lt": start_of(days.period.end),
        "end__gt": start_of(days.period.start),
    }
    notices = grouped((n.contract_id, n) for n in AvailabilityNotice.objects.filter(**nearby))
    spans = grouped((one.contract_id, one) for one in Unavailability.objects.filter(**nearby))
    issued = Instruction.objects.filter(cancelled=False, **nearby).order_by("start")
    calls = grouped((one.contract_id, one) for one in issued)
    holidays, values = calendar(), parameters()

    def things(unit: Contract, day: date) -> Iterator[tuple[str, Period, Shown | None]]:
        if unit.status == Contract.Status.IN_FORCE:
            for period in stretches(unit.as_service().quarters_on(day, holidays)):
                yield "window", period, None
        notice_days = values.settlement_on(day).availability_notice_days
        for notice in (one.as_notice() for one in notices[unit.pk]):
            in_time = notice.is_in_time_for(day, notice_days=notice_days)
            yield "notice" if in_time else "late-notice", notice.period, None
        yield from (("unavailable", one.period, None) for one in spans[unit.pk])
        yield from (("instruction", one.period, Shown(one, now)) for one in calls[unit.pk])

    def items(unit: Contract, day: date) -> list[Item]:
        whole = Period.of_day(day)
        return [
            Item(kind, Period(max(p.start, whole.start), min(p.end, whole.end)), whole, shown)
            for kind, p, shown in things(unit, day)
            if p.overlaps(whole)
        ]

    return [
        AgendaDay(day, [(unit, found) for unit in units if (found := items(unit, day))])
        for day in days
    ]
