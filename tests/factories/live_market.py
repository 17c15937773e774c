"""Objects on which every step is still possible, whatever today's date."""

from datetime import datetime, time, timedelta

from django.utils import timezone

from flex.access.roles import SYSTEM
from flex.calendar.rules import LISBON, Days, day_at, utc_text
from tenders.contracts.rules import DayType, Service, Window
from tenders.dispatch.records import record_notice, record_unavailability
from tests.factories.tenders import a_bid, a_lot, a_tender, a_zone, an_asset
from tests.settlement.pages import site

EVERY_EVENING = Window(frozenset(range(1, 13)), DayType.ALL, 18 * 60, 21 * 60)


def soon(hour, minute=0, days=2):
    return datetime.combine(day_at(timezone.now()) + timedelta(days), time(hour, minute), LISBON)


def evening(start=18, end=19, days=2):
    return {"start": utc_text(soon(start, days=days)), "end": utc_text(soon(end, days=days))}


def a_unit(provider, **terms):
    """A battery: Secure, up, 100 kW at 300 €/MWh, from 18:00 to 21:00 every day for a month."""
    service = Service(Days(soon(0, days=0).date(), soon(0, days=30).date()), (EVERY_EVENING,))
    terms["zone"] = terms.get("zone") or a_zone()
    return site.unit(provider, **{"service": service, **terms})


def a_call(provider, contract=None):
    """An unanswered instruction of 100 kW, from 18:00 to 19:00 the day after tomorrow."""
    state = {"acknowledged_at": None, "issued_at": timezone.now()}
    return site.instruct(contract or a_unit(provider), f"{soon(18):%F %R}", **state)


def a_notice(provider):
    contract, now = a_unit(provider, product="dynamic"), timezone.now()
    return record_notice(contract=contract, issued_at=now, start=soon(18), end=soon(21), by=SYSTEM)


def an_outage(provider):
    span = {"start": soon(18), "end": soon(19), "reason": "Repairs", "declared": True}
    return record_unavailability(contract=a_unit(provider), **span, by=SYSTEM)


def an_open_lot():
    tender = a_tender(published_at=soon(0, days=-2), deadline=soon(17, days=7))
    return a_lot(tender, first_day=soon(0, days=60).date(), last_day=soon(0, days=90).date())


def an_open_bid(provider):
    return a_bid(an_open_lot(), provider, submitted_at=timezone.now())


def an_offer(provider, asset=None):
    """400 kW of a 500 kW asset."""
    share = {"asset": (asset or an_asset(provider)).pk, "power_kw": "400"}
    return {"assets": [share], "availability_price": "12.5", "utilisation_price": "200"}


def asset_body(cpe):
    return {
        "name": "Mill",
        "cpe": cpe,
        "technology": "load",
        "installed_kw": "800",
        "flexible_kw": "250.5",
        "directions": ["up"],
        "voltage": "medium",
        "latitude": 38.5,
        "longitude": -8.5,
    }


def meter_file(cpe, rows=("2026-03-16T18:00:00Z,100,0", "2026-03-16T18:15:00Z,0,25.5")):
    return "\n".join(["cpe,start,import_kw,export_kw", *(f"{cpe},{r}" for r in rows)]).encode()
