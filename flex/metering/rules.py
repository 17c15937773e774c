"""What arriving readings do to those already held."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from flex.calendar.rules import ONE_DAY, Days, day_of, merged, midnight
from flex.metering.packing import LONGEST_DAY, DayGrid, Packed
from flex.metering.series import MISSING, Series
from flex.numbers import Integers


@dataclass(frozen=True)
class ImportOutcome:
    """What became of the readings. Each is counted once."""

    new: int = 0
    corrected: int = 0
    unchanged: int = 0
    estimates_ignored: int = 0

    def __add__(self, other: "ImportOutcome") -> "ImportOutcome":
        return ImportOutcome(
            self.new + other.new,
            self.corrected + other.corrected,
            self.unchanged + other.unchanged,
            self.estimates_ignored + other.estimates_ignored,
        )


def days_spanned(series: Series) -> Days:
    return Days(day_of(int(series.quarters[0])), day_of(int(series.quarters[-1])))


def apply_readings(
    series: Series, held: Mapping[date, Packed]
) -> tuple[dict[date, Packed], ImportOutcome]:
    """Return the days that these readings change, as they then stand.

    A later reading corrects an earlier one, but an estimate never replaces a measured value.
    A reading that comes without reactive power keeps that of an earlier one of the same kind.
    """
    days, lengths, places = _lay_out(series)
    grid = DayGrid.empty(len(days))
    if held.keys().isdisjoint(days):
        grid.put(places, series.net_w, series.reactive_var, series.estimated)
        return dict(zip(days, grid.pack(lengths), strict=True)), ImportOutcome(new=len(places))
    for row, day in enumerate(days):
        if day in held:
            grid.unpack(row, held[day])
    old_net, old_reactive = grid.net_w.take(places), grid.reactive_var.take(places)
    same_kind = grid.estimated.take(places) == series.estimated

    new = old_net == MISSING
    ignored = ~new & series.estimated & ~same_kind
    keeps_reactive = same_kind & (series.reactive_var == MISSING)
    reactive = np.where(keeps_reactive, old_reactive, series.reactive_var)
    unchanged = same_kind & (old_net == series.net_w) & (old_reactive == reactive)
    taken = ~ignored & ~unchanged

    places = places[taken]
    grid.put(places, series.net_w[taken], reactive[taken], series.estimated[taken])
    packed = grid.pack(lengths)
    changed = np.flatnonzero(np.bincount(places // LONGEST_DAY)).tolist()
    counts = (int(np.count_nonzero(each)) for each in (new, taken & ~new, unchanged, ignored))
    return {days[row]: packed[row] for row in changed}, ImportOutcome(*counts)


def unbroken_runs(days: Iterable[date]) -> list[Days]:
    """Return days, which are in order, as the fewest ranges that hold no other day."""
    runs: list[list[date]] = []
    for day in days:
        if runs and runs[-1][1] + ONE_DAY == day:
            runs[-1][1] = day
        else:
            runs.append([day, day])
    return [Days(first, last) for first, last in runs]


def latest_whole_run(known: Days | None, days: Mapping[date, Packed]) -> Days | None:
    """Return a meter's latest run of whole days, given the one known and how some days stand."""
    runs = unbroken_runs(day for day in sorted(days) if days[day].is_surely_whole)
    return merged([known, *runs] if known else runs)[-1] if runs else known


def _lay_out(series: Series) -> tuple[list[date], list[int], Integers]:
    """Return the days that have readings, their lengths, and each reading's place in a grid."""
    first, last = int(series.quarters[0]), int(series.quarters[-1])
    if last - first + 1 == len(series.quarters):
        return _unbroken_layout(first, last)
    return _layout(series.quarters)


@lru_cache(maxsize=4)
def _unbroken_layout(first: int, last: int) -> tuple[list[date], list[int], Integers]:
    """Most meters of a file have the same quarter-hours, with none missing."""
    return _layout(np.arange(first, last + 1))


def _layout(quarters: Integers) -> tuple[list[date], list[int], Integers]:
    days, midnights = _midnights(Days(day_of(int(quarters[0])), day_of(int(quarters[-1]))))
    counts = np.diff(np.searchsorted(quarters, midnights))
    used = np.flatnonzero(counts)
    shifts = LONGEST_DAY * np.arange(len(used)) - midnights[used]
    places = quarters + np.repeat(shifts, counts[used])
    return [days[n] for n in used.tolist()], np.diff(midnights)[used].tolist(), places


@lru_cache(maxsize=16)
def _midnights(span: Days) -> tuple[list[date], Integers]:
    days = [*span, span.last + ONE_DAY]
    return days, np.array([midnight(day) for day in days])
