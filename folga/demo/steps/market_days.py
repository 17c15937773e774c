"""Reserve market days: yesterday's is over, today's is running, and the next one takes offers."""

from datetime import timedelta

from flex.calendar.rules import ONE_DAY, day_at
from flex.topics import national_markets_on
from folga.demo.context import Demo
from folga.demo.simulation import market_days
from folga.demo.simulation.timeline import at

_TIME_TO_OFFER = timedelta(hours=2)


def build(demo: Demo) -> None:
    if not national_markets_on():
        return
    fleet = market_days.fleet_of(demo.providers)
    market_days.call_reserve(market_days.cleared_day(demo.today - ONE_DAY, fleet))
    market_days.cleared_day(demo.today, fleet)
    eve = day_at(demo.now + _TIME_TO_OFFER + timedelta(hours=1))
    coming = market_days.open_synthetic_day(
        eve + ONE_DAY, fleet, deadlines=[at(eve, 23)] * 2, now=demo.now
    )
    early = {unit: plant for unit, plant in fleet.items() if plant.provider == "renewables"}
    market_days.send_offers(coming, early, now=demo.now)
