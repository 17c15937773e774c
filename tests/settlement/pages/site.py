"""Small markets in the database, and pages as plain text.

Unless told otherwise a unit is Secure and up, of 100 kW at 12.50 €/MW/h and 300 €/MWh, with a
window from 18:00 to 21:00 on working days, from 16 to 20 March 2026.
"""

import html
import itertools
import json
import re
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
from django.urls import reverse

from flex.access.roles import SYSTEM
from flex.assets.operations import record_asset
from flex.assets.rules import Direction, Site, Technology, cpe_for
from flex.calendar.rules import LISBON, Days, quarter_at
from flex.metering.operations import store_readings
from flex.metering.series import MISSING, Series
from settlement.runs.operations import run_settlement
from tenders.contracts.operations import record_contract
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.records import record_instruction
from tenders.dispatch.rules import Kind

WEEK = Days(date(2026, 3, 16), date(2026, 3, 20))
EVENINGS = Window(frozenset(range(1, 13)), DayType.WORKING, 18 * 60, 21 * 60)
START = "2026-03-16 18:00"
_numbers = itertools.count(1)


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=LISBON)


def asset(provider, technology=Technology.STORAGE, **details):
    site = Site(cpe_for(next(_numbers)), technology, 600_000, **details)
    return record_asset(
        site=site, provider=provider, provides_flexibility=bool(provider), by=SYSTEM
    )


def unit(provider, assets=None, days=WEEK, **changes):
    terms = {
        "code": f"U{next(_numbers)}",
        "product": Product.SECURE,
        "direction": Direction.UP,
        "flexible_w": 100_000,
        "availability_price": Decimal("12.50"),
        "utilisation_price": Decimal(300),
        "service": Service(days, (EVENINGS,)),
    }
    assets = assets or [asset(provider)]
    return record_contract(provider=provider, assets=assets, by=SYSTEM, **terms | changes)


def instruct(contract, start=START, quarters=4, kind=Kind.SERVICE, **changes):
    first = at(start).astimezone(UTC)
    issued = first - timedelta(minutes=30)
    state = {
        "start": first,
        "end": first + quarters * timedelta(minutes=15),
        "issued_at": issued,
        "acknowledged_at": issued,
        "power_w": 100_000,
    }
    code = f"I{next(_numbers)}"
    return record_instruction(contract=contract, code=code, kind=kind, by=SYSTEM, **state | changes)


def read(meter, kw_from, estimated=False):
    """Store readings, given as lists of kW by the time at which each list starts."""
    watts = {
        quarter: round(1000 * kw)
        for start, values in kw_from.items()
        for quarter, kw in enumerate(values, quarter_at(at(start)))
    }
    quarters = sorted(watts)
    series = Series(
        meter.cpe,
        np.array(quarters),
        np.array([watts[quarter] for quarter in quarters], np.int32),
        np.full(len(quarters), MISSING, np.int32),
        np.full(len(quarters), estimated),
    )
    store_readings(series=[series], source="test", by=SYSTEM)


def settle(now="2026-04-05 03:00"):
    run = run_settlement(now=at(now), by=SYSTEM)
    assert not run.failures.exists()
    return run


def battery_call(provider, kw=(-100, -100, -100, -100), start=START, days=WEEK, **changes):
    """Return an instruction to a battery, whose baseline is zero. As it is, it earns 30 €."""
    battery = asset(provider)
    read(battery, {start: kw})
    return instruct(unit(provider, [battery], days), start, len(kw), **changes)


def factory_call(provider):
    """Return the instruction to a factory that draws 400 kW, with two odd days and a spike."""
    factory = asset(provider, Technology.LOAD)
    levels = {13: 400, 12: 404, 11: 396, 10: 408, 9: 392, 6: 402, 5: 398, 4: 400, 3: 440, 2: 360}
    read(factory, {f"2026-03-{day:02} 16:00": [kw] * 12 for day, kw in levels.items()})
    read(factory, {"2026-03-12 18:15": [480], "2026-03-16 16:00": [410] * 8})
    read(factory, {START: [310, 270, 260, 355]})
    return instruct(unit(provider, [factory]))


def url(name, *args):
    return reverse(f"settlement:{name}", args=args)


def text_of(response):
    assert response.status_code == 200
    markup = re.sub(r"<script.*?</script>", "", response.text, flags=re.S)
    markup = re.sub(r"</?(strong|del|mark)>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def figure_of(response):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', response.text)[1])
