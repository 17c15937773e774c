"""A second opinion on what a unit would have done. It uses floats, and never leads to money.

The model learns, from the unit's own undisturbed past, how the power at a clock time follows from
earlier days' profiles and from the last readings known when an instruction is issued.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from baseline.rules.inputs import Records
from flex.calendar.rules import ONE_DAY, Days, Period, day_at, local_time, quarter_at
from flex.metering.series import MISSING
from flex.numbers import Booleans, Integers

Floats = NDArray[np.float64]

HISTORY_DAYS = 70
LEAST_DAYS = 10
"""Earlier days on which the same hours could be forecast and checked."""
_SLOTS = 96
_NEARBY = np.arange(-16, 17)
"""Examples come from the same clock time on earlier days, and from up to four hours around it."""
_RECENT_SPANS = (1, 2, 4, 12, 48)
_FADING, _UNLIKE = 6, 0.3
"""An example's weight fades with its distance in quarter-hours, and on the other type of day."""
_PENALTY, _REWEIGHTINGS = 10, 5
_RANGE = (0.08, 0.92)
"""Misses on the examples are smaller than later ones, so these hold about 80 % of the later."""


@dataclass(frozen=True)
class Opinion:
    """Net watts for each quarter-hour. The truth should be in the range four times in five."""

    estimate_w: tuple[int, ...]
    low_w: tuple[int, ...]
    high_w: tuple[int, ...]
    days: int


def second_opinion(
    cpes: Sequence[str],
    *,
    period: Period,
    issued_at: datetime,
    records: Records,
    warned: Iterable[Period] = (),
) -> Opinion | None:
    """Estimate these meters' summed power, or return None if there is too little to learn from.

    Nothing is read from the quarter-hour of issue onwards. `warned` are other instructions' spans
    from issue to end, which could be inflated too.
    """
    days = Days(day_at(issued_at) - HISTORY_DAYS * ONE_DAY, period.days.last)
    known_until = min(quarter_at(issued_at), period.start)
    power = _undisturbed(cpes, days, known_until, records, warned)
    targets = np.array([_place(quarter, days) for quarter in period])
    last_known = _place(known_until - 1, days)
    lag_days = int(targets.max() + 2 - last_known) // _SLOTS + 1
    is_working = np.array([records.calendar.is_working(day) for day in days])
    with np.errstate(invalid="ignore"):  # A mean over nothing but gaps is a gap.
        features = _Features(power, is_working, lag_days)
    quarters = [_forecast(features, int(target), last_known) for target in targets]
    if not all(quarters):
        return None
    estimate, low, high, counts = zip(*filter(None, quarters), strict=True)
    return Opinion(estimate, low, high, min(counts))


def _place(quarter: int, days: Days) -> int:
    """Return a quarter-hour's place on a line of days that all have 96 clock times."""
    day, minute = local_time(quarter)
    return (day - days.first).days * _SLOTS + minute // 15


def _undisturbed(
    cpes: Sequence[str], days: Days, known_until: int, records: Records, warned: Iterable[Period]
) -> Floats:
    quarters = np.arange(days.period.start, known_until)
    readings = records.meters.net_w(cpes, quarters)
    usable = (readings != MISSING).all(axis=0) & ~records.meters.estimated(cpes, quarters).any(0)
    earlier = [one for one in records.events.periods(cpes) if one.start < known_until]
    for span in (*(one.days.period for one in earlier), *warned):
        usable &= (quarters < span.start) | (quarters >= span.end)
    power = np.full(len(days) * _SLOTS, np.nan)
    places = [_place(quarter, days) for quarter in quarters[usable].tolist()]
    power[places] = readings.sum(axis=0)[usable]
    return power


class _Features:
    """For every place, what days at least `lag_days` earlier say of it, and the recent surprise."""

    def __init__(self, power: Floats, is_working: Booleans, lag_days: int) -> None:
        self.power, self.is_working = power, is_working
        table = power.reshape(-1, _SLOTS)
        read = np.flatnonzero(~np.isnan(table).all(axis=1))
        profiles = np.full((5, *table.shape), np.nan)
        for day in range(len(table)):
            earlier = read[read <= day - lag_days]
            alike = earlier[is_working[earlier] == is_working[day]]
            if len(alike) >= 2:
                weekly = earlier[(day - earlier) % 7 == 0]
                groups = (alike[-10:], alike[-3:], alike[-1:], earlier[-5:], weekly[-3:])
                profiles[:, day] = [_median(table[group]) for group in groups]
        flat = profiles.reshape(5, -1)
        self.usual = flat[0]
        self._others = np.nan_to_num([*flat[1:], _centred_mean(flat[0])] - self.usual)
        surprise = power - self.usual
        self._recent = np.nan_to_num([_trailing_mean(surprise, n) for n in _RECENT_SPANS])

    def at(self, places: Integers, lead: int) -> Floats:
        """Return a row for each place, as known `lead` quarter-hours before it."""
        last_seen = np.nan_to_num(self.power[places - lead] - self.usual[places])
        recent = self._recent[:, places - lead]
        return np.column_stack([*self._others[:, places], *recent, last_seen])


def _forecast(features: _Features, target: int, last_known: int) -> tuple[int, ...] | None:
    """Return one quarter-hour's estimate, the ends of its range, and the days learnt from."""
    lead = max(target - last_known, 1)
    places = (np.arange(target % _SLOTS, target, _SLOTS)[:, None] + _NEARBY).ravel()
    places = places[(places >= lead) & (places <= last_known)]
    places = places[~np.isnan(features.power[places] - features.usual[places])]
    days_back, clock_gap = np.divmod(target - places + _SLOTS // 2, _SLOTS)
    days = len(set(days_back.tolist()))
    if days < LEAST_DAYS or np.isnan(features.usual[target]):
        return None
    alike = features.is_working[places // _SLOTS] == features.is_working[target // _SLOTS]
    weights = np.exp(-np.abs(clock_gap - _SLOTS // 2) / _FADING) * np.where(alike, 1, _UNLIKE)
    surprises = features.power[places] - features.usual[places]
    scale = max(float(np.abs(surprises).mean()), 1.0)
    rows = features.at(np.append(places, target), lead) / scale
    fitted = scale * _median_regression(rows, surprises / scale, weights)
    misses = np.quantile(surprises - fitted[:-1], _RANGE, weights=weights, method="inverted_cdf")
    estimate = features.usual[target] + fitted[-1]
    return *(round(estimate + miss) for miss in (0, min(misses[0], 0), max(misses[1], 0))), days


def _median_regression(rows: Floats, wanted: Floats, weights: Floats) -> Floats:
    """Fit all rows but the last by reweighted ridge regression, and predict every row."""
    from sklearn.linear_model import Ridge  # Takes seconds to import.

    misses = np.ones_like(wanted)
    for _ in range(_REWEIGHTINGS):
        model = Ridge(alpha=_PENALTY, fit_intercept=False)
        model.fit(rows[:-1], wanted, weights / np.maximum(np.abs(misses), 0.1))
        fitted = rows @ model.coef_
        misses = wanted - fitted[:-1]
    return fitted


def _median(rows: Floats) -> Floats:
    """Return each column's median, passing over gaps. NumPy's own is slow on small arrays."""
    if not len(rows):
        return np.full(_SLOTS, np.nan)
    ordered, counts = np.sort(rows, axis=0), (~np.isnan(rows)).sum(axis=0)
    columns = np.arange(_SLOTS)
    return (ordered[(counts - 1) // 2, columns] + ordered[counts // 2, columns]) / 2


def _trailing_mean(values: Floats, span: int) -> Floats:
    window = np.ones(span)
    sums = np.convolve(np.nan_to_num(values), window)[: len(values)]
    return sums / np.convolve(~np.isnan(values), window)[: len(values)]


def _centred_mean(values: Floats) -> Floats:
    return np.append(_trailing_mean(values, 5)[2:], values[-2:])
