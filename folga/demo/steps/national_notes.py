"""The settled national month gets its notes."""

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Calendar
from flex.topics import national_markets_on
from folga.demo.context import Demo
from folga.demo.simulation.timeline import at
from settlement.reserves.notes.kind import MonthlyNote
from settlement.statements.operations import approve_month, prepare_month


def build(demo: Demo) -> None:
    if not national_markets_on():
        return
    last = demo.today.replace(day=1) - ONE_DAY
    now = min(at(Calendar().add_working_days(last, 4), 10), demo.now)
    draft = prepare_month(kind=MonthlyNote(), month=last.replace(day=1), now=now, by=SYSTEM)
    approve_month(closing=draft, now=now, by=SYSTEM)
