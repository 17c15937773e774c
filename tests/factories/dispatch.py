"""Units that can be dispatched. See `tests.settlement.pages.site` for their usual terms."""

from datetime import UTC, timedelta
from uuid import uuid4

from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.calendar.rules import Days, Period, day_at
from tenders.contracts.rules import DayType, Service, Window
from tenders.dispatch import desk, operations
from tenders.dispatch.rules import Kind
from tests.settlement.pages import site

ALWAYS = Window(frozenset(range(1, 13)), DayType.ALL, 0, 24 * 60)


def at(clock, day=16):
    """Return a time in March 2026. The 16th is a Monday."""
    return site.at(f"2026-03-{day} {clock}").astimezone(UTC)


NOON = at("12:00")


def between(start, end, day=16):
    return Period.covering(at(start, day), at(end, day))


EVENING = between("18:00", "19:00")


def unit_of_today(provider, **changes):
    """Return a unit that is in a service window at any time near the real one."""
    today, month = day_at(timezone.now()), timedelta(days=30)
    service = Service(Days(today - month, today + month), (ALWAYS,))
    return site.unit(provider, service=service, **changes)


def issue(contract, period=EVENING, *, power_w=100_000, kind=Kind.SERVICE, now=NOON, by=SYSTEM):
    return operations.issue_instruction(
        contract=contract, kind=kind, period=period, power_w=power_w, now=now, by=by
    )


def answer(instruction, accept=True, *, now=NOON, by=SYSTEM, **more):
    return operations.answer_instruction(
        instruction=instruction, accept=accept, now=now, by=by, **more
    )


def proposal(zone, power_w, period=EVENING, now=NOON):
    return desk.propose(zone=zone, direction="up", period=period, power_w=power_w, now=now)


def confirm(zone, proposed, *, token=None, now=NOON, by=SYSTEM):
    return desk.confirm_proposal(
        zone=zone,
        direction="up",
        period=proposed.period,
        power_w=proposed.power_w,
        choice=proposed.choice,
        token=token or uuid4(),
        now=now,
        by=by,
    )
