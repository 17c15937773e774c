"""The market's totals and prices by zone and month, as anyone may see them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from flex.batches import grouped
from flex.calendar.rules import ONE_DAY, Days
from flex.zones.queries import public_zones
from settlement.earnings.months import month_before
from settlement.payments.models import DayResult
from settlement.reports import disclosure, queries
from settlement.reports.queries import UnitMonth


@dataclass(frozen=True)
class ZoneMonth:
    """Amounts and prices are None where they may not be published."""

    month: date
    zone_id: int | None
    """None for the row that pools what the zones' own rows leave out."""
    zone_name: str | None
    providers: int | None
    contracted_w: int | None
    availability_cents: int | None
    availability_price: Decimal | None
    utilisation_cents: int | None
    utilisation_price: Decimal | None

    @property
    def cents(self) -> int | None:
        if self.availability_cents is None or self.utilisation_cents is None:
            return None
        return self.availability_cents + self.utilisation_cents


def years(today: date) -> range:
    """Return the years from the first result to the last month that has ended."""
    last = month_before(today.replace(day=1)).year
    days = DayResult.objects.filter(is_current=True).order_by("day").values_list("day", flat=True)
    return range(min((days.first() or today).year, last), last + 1)


def zone_months(year: int, today: date) -> list[ZoneMonth]:
    """Return a year's ended months, the latest first. A running total would show each day."""
    days = Days(date(year, 1, 1), min(date(year, 12, 31), today.replace(day=1) - ONE_DAY))
    if days.last < days.first:
        return []
    names = dict(public_zones().order_by("name").values_list("pk", "name"))
    found = queries.unit_months(queries.in_force(), days, conduct=False)
    months = grouped((row.month, row) for row in found)
    return [row for one in sorted(months, reverse=True) for row in _month(one, months[one], names)]


def _month(month: date, rows: Sequence[UnitMonth], names: Mapping[int, str]) -> Iterator[ZoneMonth]:
    zones = grouped((row.unit.zone_id, row) for row in rows)
    shares = {
        zone: [disclosure.Share(row.unit.provider_id, row.tally) for row in own]
        for zone, own in zones.items()
    }
    availability = disclosure.published(shares, disclosure.AVAILABILITY)
    utilisation = disclosure.published(shares, disclosure.UTILISATION)
    listed: list[int | None] = [zone for zone in names if zone in zones]
    if None in availability or None in utilisation:
        listed.append(None)
    for zone in listed:
        units = [row.unit for row in zones[zone]] if zone else []
        available, used = availability.get(zone), utilisation.get(zone)
        yield ZoneMonth(
            month=month,
            zone_id=zone,
            zone_name=names[zone] if zone else None,
            providers=len({unit.provider_id for unit in units}) or None,
            contracted_w=sum(unit.flexible_w for unit in units) or None,
            availability_cents=available.availability_cents if available else None,
            availability_price=available.availability_price if available else None,
            utilisation_cents=used.utilisation_cents if used else None,
            utilisation_price=used.utilisation_price if used else None,
        )
