"""How much of an asset's power other services hold during a lot's windows. Pure rules."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from flex.batches import grouped
from flex.calendar.rules import MINUTES_IN_A_DAY, ONE_DAY, Calendar, Days
from tenders.contracts.rules import Service

_SLOT_MINUTES = 15
_SLOTS_A_DAY = MINUTES_IN_A_DAY // _SLOT_MINUTES


@dataclass(frozen=True)
class Claim:
    """Power of an asset that is promised during a service's windows."""

    asset: int
    power_w: int
    service: Service


def busy_power(service: Service, claims: Iterable[Claim], calendar: Calendar) -> Mapping[int, int]:
    """Return, by asset, the most power that the claims hold at any one time of the service."""
    # A window may run past midnight, so those of the days on either side can meet it.
    days = Days(service.days.first - ONE_DAY, service.days.last + ONE_DAY)
    slots = cache(lambda one: _slots(one, days, calendar))
    by_asset = grouped((claim.asset, (slots(claim.service), claim.power_w)) for claim in claims)
    return {asset: _peak_w(slots(service), held) for asset, held in by_asset.items()}


def _slots(service: Service, days: Days, calendar: Calendar) -> int:
    """Return a bit for each quarter of the clock, on these days, that lies in a window."""
    bits = 0
    for window in service.windows:
        first, end = (-(-m // _SLOT_MINUTES) for m in (window.minutes.start, window.minutes.stop))
        opening = (1 << end) - (1 << first)
        for day in service.days & days:
            if window.opens_on(day, calendar):
                bits |= opening << (day - days.first).days * _SLOTS_A_DAY
    return bits


def _peak_w(slots: int, held: Iterable[tuple[int, int]]) -> int:
    slots_by_load = {0: slots}
    for claimed, power_w in held:
        split: dict[int, int] = {}
        for load_w, part in slots_by_load.items():
            for new_w, bits in ((load_w + power_w, part & claimed), (load_w, part & ~claimed)):
                if bits:
                    split[new_w] = split.get(new_w, 0) | bits
        slots_by_load = split
    return max(slots_by_load, default=0)
