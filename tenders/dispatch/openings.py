"""The next service windows in each zone, as starting points for the desk."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from urllib.parse import urlencode

from django.db.models import Prefetch, QuerySet

from flex.assets.models import DIRECTIONS
from flex.calendar.queries import calendar
from flex.calendar.rules import Period, start_of, stretches
from flex.numbers import kilo
from flex.parameters.queries import parameters
from flex.zones.models import Zone
from tenders.contracts.models import Contract
from tenders.contracts.rules import Service
from tenders.dispatch.checks import notice_of
from tenders.dispatch.rules import next_boundary, window_quarters
from tenders.fields.times import local_text

_QUARTERS_AHEAD = 7 * 96
_LONGEST = 96
_MOST = 12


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
    holidays, values, first = calendar(), parameters(), next_boundary(now)
    powers: Counter[tuple[Zone, str, Period]] = Counter()

    @cache  # The units of one lot share their windows.
    def first_window(service: Service, notice: timedelta) -> Period | None:
        ahead = Period(Period.within(now + notice, now + notice).start, first + _QUARTERS_AHEAD)
        if not (windows := stretches(window_quarters(ahead, service, holidays))):
            return None
        return Period(windows[0].start, min(windows[0].end, windows[0].start + _LONGEST))

    for unit in units.prefetch_related("windows", Prefetch("zone", Zone.objects.defer("geometry"))):
        period = first_window(unit.as_service(), notice_of(unit, first, values))
        if period and unit.zone:
            powers[unit.zone, unit.direction, period] += unit.flexible_w
    found = (Opening(*key, power_w) for key, power_w in powers.items())
    return sorted(found, key=lambda one: (one.period.start, one.zone.name))[:_MOST]
