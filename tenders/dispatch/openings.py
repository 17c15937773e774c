"""The next service windows in each zone, as starting points for the desk."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet

from flex.assets.models import DIRECTIONS
from flex.batches import grouped
from flex.calendar.queries import calendar
from flex.calendar.rules import Days, Period, day_of, start_of, stretches
from flex.numbers import kilo
from flex.parameters.queries import parameters
from flex.zones.models import Zone
from tenders.contracts.models import Contract, ServiceWindow
from tenders.contracts.rules import DayType, Product, Service, Window
from tenders.dispatch.rules import least_notice, next_boundary, window_quarters
from tenders.fields.times import local_text

_QUARTERS_AHEAD = 7 * 96
_LONGEST = 96
_MOST = 12
_Windows = tuple[tuple[frozenset[int], str, int, int], ...]


@dataclass(frozen=True)
class Opening:
    zone: Zone
    direction: str
    period: Period
    power_w: int
    """Contracted, whether or not it is booked."""

    @property
    def direction_label(self) -> str:
        return str(dict(DIRECTIONS)[self.direction])

    @property
    def query(self) -> str:
        """Return it as the desk's form would send it."""
        start, end = (local_text(start_of(q)) for q in (self.period.start, self.period.end))
        need = {"zone": self.zone.pk, "direction": self.direction, "start": start, "end": end}
        return urlencode(need | {"power_w": f"{kilo(self.power_w).normalize():f}"})


def openings(units: QuerySet[Contract], now: datetime) -> list[Opening]:
    """Return each unit's first window within a week that its notice allows, soonest first."""
    holidays, first = calendar(), next_boundary(now)
    values, windows = parameters().market_on(day_of(first)), _windows_of(units)
    powers: Counter[tuple[int, str, Period]] = Counter()

    @cache  # The units of one lot share their terms.
    def first_window(
        stored: _Windows, product: str, notice_minutes: int, first_day: date, last_day: date
    ) -> Period | None:
        own = tuple(Window(months, DayType(days), *clock) for months, days, *clock in stored)
        service = Service(Days(first_day, last_day), own)
        ready = now + least_notice(Product(product), agreed_minutes=notice_minutes, values=values)
        ahead = Period(Period.within(ready, ready).start, first + _QUARTERS_AHEAD)
        if not (found := stretches(window_quarters(ahead, service, holidays))):
            return None
        return Period(found[0].start, min(found[0].end, found[0].start + _LONGEST))

    term_names = ("product", "notice_minutes", "first_day", "last_day")
    rows = units.values_list("pk", "zone", "direction", "flexible_w", *term_names)
    for pk, zone, direction, flexible_w, *terms in rows.exclude(zone=None).order_by("pk"):
        if period := first_window(tuple(windows[pk]), *terms):
            powers[zone, direction, period] += flexible_w
    zones = Zone.objects.defer("geometry").in_bulk({zone for zone, _, _ in powers})
    found = (
        Opening(zones[zone], direction, period, power_w)
        for (zone, direction, period), power_w in powers.items()
    )
    return sorted(found, key=lambda one: (one.period.start, one.zone.name))[:_MOST]


def _windows_of(units: QuerySet[Contract]) -> dict[int, list[tuple[Any, ...]]]:
    """Read bare columns: with a model for each unit and window, a large market's desk is slow."""
    rows = ServiceWindow.objects.filter(contract__in=units).values_list(
        "contract", "months", "days", "start_minute", "end_minute"
    )
    return grouped((unit, (frozenset(months), *rest)) for unit, months, *rest in rows)
