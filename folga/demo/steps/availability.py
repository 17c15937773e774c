"""The Dynamic unit's availability notices, and a day of maintenance for the battery."""

from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Calendar, Days, Period, day_at, start_of
from folga.demo.context import Demo
from folga.demo.market import BATTERY, PORTFOLIO
from folga.demo.script import UNAVAILABLE_DAY
from folga.demo.simulation.timeline import at
from tenders.dispatch.records import record_notice, record_unavailability

_TUESDAY_TO_THURSDAY = (1, 2, 3)


def build(demo: Demo) -> None:
    _notify(demo)
    _stop_battery(demo)


def _notify(demo: Demo) -> None:
    contract, window = demo.contracts[PORTFOLIO.code], PORTFOLIO.window
    instructed = {day_at(one.start) for one in contract.instructions.all()}
    late = day_at(demo.stories["late notice"].start)
    for day in Days(contract.first_day, demo.today + 7 * ONE_DAY):
        wanted = day in instructed or day.weekday() in _TUESDAY_TO_THURSDAY
        if wanted and window.opens_on(day, Calendar()):
            record_notice(
                contract=contract,
                issued_at=at(day - (3 if day == late else 8) * ONE_DAY, 10),
                start=at(day, window.start_minute / 60),
                end=at(day, window.end_minute / 60),
                by=SYSTEM,
            )


def _stop_battery(demo: Demo) -> None:
    period = Period.of_day(demo.working_day(UNAVAILABLE_DAY))
    record_unavailability(
        contract=demo.contracts[BATTERY.code],
        start=start_of(period.start),
        end=start_of(period.end),
        reason="Manutenção dos inversores",
        by=SYSTEM,
    )
    demo.net_w[BATTERY.plants[0].name][demo.timeline.places(period)] = 0
