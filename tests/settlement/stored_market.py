"""A small market in the database, with flat loads whose payments can be worked out by eye."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Direction, Site, Technology, cpe_for
from flex.calendar.rules import Days, Period
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from settlement.runs.operations import run_settlement
from tenders.contracts.operations import record_contract
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.records import record_instruction
from tenders.dispatch.rules import Kind


def march(day, hour=0, minute=0):
    """Lisbon is on UTC until 29 March 2026. The 16th is a Monday."""
    return datetime(2026, 3, day, hour, minute, tzinfo=UTC)


def read(cpe, start, end, kw):
    quarters = np.array(list(Period.covering(start, end)))
    values = np.full(len(quarters), kw * 1000, np.int32)
    series = Series(cpe, quarters, values, np.full_like(values, MISSING), quarters < 0)
    store_readings(series=[series], source="test", by=SYSTEM)


def site(number, technology=Technology.LOAD, **details):
    return Site(cpe_for(number), technology, 1_000_000, **details)


def unit(provider, *sites, code="U1", assets=(), **terms):
    """100 kW from 18:00 to 21:00 every day of March: 10 €/MW/h is 3 € a day; 300 €/MWh."""
    window = Window(frozenset({3}), DayType.ALL, 18 * 60, 21 * 60)
    return record_contract(
        code=code,
        provider=provider,
        assets=[*assets, *(record_asset(site=s, provider=provider, by=SYSTEM) for s in sites)],
        product=terms.pop("product", Product.SECURE),
        direction=Direction.UP,
        flexible_w=100_000,
        availability_price=Decimal(10),
        utilisation_price=Decimal(300),
        service=Service(Days(date(2026, 3, 1), date(2026, 3, 31)), (window,)),
        by=SYSTEM,
        **terms,
    )


def instruct(contract, start=None, code="I1", kind=Kind.SERVICE, **state):
    """100 kW for an hour, which earns 30 € if delivered exactly."""
    start = start or march(16, 18)
    defaults = {
        "issued_at": start - timedelta(minutes=30),
        "acknowledged_at": start,
        "start": start,
        "end": start + timedelta(hours=1),
        "power_w": 100_000,
    }
    return record_instruction(
        contract=contract, code=code, kind=kind, by=SYSTEM, **defaults | state
    )


def obedient_consumer(provider, number=1, code="U1"):
    """Return an instruction that a steady 400 kW consumer delivered exactly."""
    instruction = instruct(unit(provider, site(number), code=code))
    read(cpe_for(number), march(1), march(17), 400)
    read(cpe_for(number), march(16, 18), march(16, 19), 300)
    return instruction


def settle(now=None, days=None):
    return run_settlement(now=now or march(17, 3), days=days, by=SYSTEM)


def current(instruction):
    return instruction.results.get(is_current=True)
