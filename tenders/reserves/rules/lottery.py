"""The availability tests of regulation reserve band: the draw and the verdict (Proc. 13-B §8)."""

import hashlib
from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from flex.calendar.rules import Calendar, Days, local_time
from flex.parameters.rules import ReserveParameters

_PEAK_STARTS = 8 * 60


@dataclass(frozen=True)
class Drawn:
    unit: str
    quarter: int
    """The test hour's first quarter-hour."""


def hour_weights(month: Days, calendar: Calendar, values: ReserveParameters) -> dict[int, int]:
    """Return each real hour's weight, by its first quarter-hour."""
    weights = {}
    for quarter in range(month.period.start, month.period.end, 4):
        day, minute = local_time(quarter)
        is_peak = minute >= _PEAK_STARTS and calendar.is_working(day)
        weights[quarter] = values.brr_peak_weight if is_peak else 1
    return weights


def draw(*, seed: str, units: Collection[str], weights: dict[int, int]) -> list[Drawn]:
    """Return the units in drawn order, each with its hour.

    Every number is a SHA-256 of the seed, so that an auditor can replay it in any language.
    """
    hours = sorted(weights)
    ends = list(accumulate(weights[hour] for hour in hours))
    return [
        Drawn(unit, hours[bisect_right(ends, _number(seed, "hour", unit) % ends[-1])])
        for unit in sorted(units, key=lambda unit: _number(seed, "order", unit))
    ]


def dispatch_tolerance(*, phf_mw: Decimal, phof_mw: Decimal, values: ReserveParameters) -> Decimal:
    """Return how far consumption may exceed the dispatched programme (Proc. 21 §5.5.2)."""
    share = values.brr_dispatch_tolerance_percent * abs(phof_mw - phf_mw) / 100
    return min(values.brr_tolerance_mw, share)


def passes_test(
    *,
    programme_mw: Decimal,
    band_mw: Decimal,
    offered_mw: Decimal,
    consumed_mw: Decimal,
    values: ReserveParameters,
) -> bool:
    target = programme_mw - band_mw
    if target < 0 or offered_mw < band_mw:
        return False
    allowed = dispatch_tolerance(phf_mw=programme_mw, phof_mw=target, values=values)
    return consumed_mw - target <= allowed


def _number(seed: str, purpose: str, unit: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{seed}:{purpose}:{unit}".encode()).digest())
