"""A Secure unit of 100 kW with a weekday window from 18:00 to 21:00, for tests to vary.

Its one asset is a battery, whose baseline is zero, so a reading is the response itself.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from flex.assets.rules import Direction
from flex.parameters.rules import Amendment, Parameters
from settlement.payments.rules.market import Market, Unit
from settlement.payments.rules.totals import settle_unit
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.rules import Call, Kind
from tests.baseline.scene import BATTERY, START, days, moment, period

EVENINGS = Window(frozenset(range(1, 13)), DayType.WORKING, 18 * 60, 21 * 60)
UNIT = Unit(
    code="U",
    sites=(BATTERY,),
    product=Product.SECURE,
    direction=Direction.UP,
    flexible_w=100_000,
    availability_price=Decimal(10),
    utilisation_price=Decimal(200),
    service=Service(days("2025-01-01", "2026-12-31"), (EVENINGS,)),
)


def call(count=1, start=START, **changes):
    """Return an instruction for 100 kW, so with a target of 25,000 Wh a quarter-hour."""
    issued = moment("2026-03-16 17:00")
    usual = Call(start, Kind.SERVICE, issued, period(start, count), 100_000, acknowledged_at=issued)
    return replace(usual, **changes)


def totals(scene, *calls, first="2026-03-16", last="2026-03-16", amendments=(), **changes):
    unit = replace(UNIT, calls=calls, **changes)
    records = scene.records(([site.cpe for site in unit.sites], [one.period for one in calls]))
    parameters = Parameters(
        Amendment(name, date.fromisoformat(day), Decimal(value)) for name, day, value in amendments
    )
    return settle_unit(unit, days=days(first, last), market=Market(records, parameters))


def outcome(scene, *calls, **changes):
    """Return what becomes of the last instruction."""
    return totals(scene, *calls, **changes).instructions[-1]


def valued(result):
    return [row.valued_wh for row in result.quarter_hours]
