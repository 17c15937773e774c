"""The history method (VR 1-4)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

import numpy as np

from baseline.rules.adjustment import Needed, adjusted
from baseline.rules.explanation import DayFate, HistoryDay, Lack, Method, Part, Pending, Reason
from baseline.rules.inputs import Records
from flex.calendar.rules import ONE_DAY, Calendar, day_of, local_time, quarters_at_clock
from flex.metering.series import MISSING
from flex.numbers import Booleans, Integers, divide_each
from flex.parameters.rules import SettlementParameters

_Z_SCORE_SCALE = Fraction("0.6745")


@dataclass(frozen=True)
class _Search:
    """The candidates found, most recent first, and the days skipped on the way to them."""

    candidates: dict[date, Integers]
    skipped: list[HistoryDay]


def history_parts(
    cpes: tuple[str, ...],
    *,
    needed: Needed,
    measured_before_w: Mapping[str, Integers],
    records: Records,
    parameters: SettlementParameters,
) -> list[Part] | Pending:
    """Return one part for all these assets or, if they share too few recent days, one for each."""
    count = days_needed(day_of(needed.activation.start), records.calendar, parameters)

    def search(assets: tuple[str, ...], depth: int) -> _Search:
        return _search(assets, needed=needed, count=count, depth=depth, records=records)

    def part(assets: tuple[str, ...], found: _Search) -> Part:
        before = np.sum([measured_before_w[cpe] for cpe in assets], axis=0)
        return _part(assets, found, before.tolist(), parameters.outlier_score)

    if len(cpes) > 1:
        depth = min(parameters.recent_history_days, parameters.oldest_history_days)
        together = search(cpes, depth)
        if len(together.candidates) == count:
            return [part(cpes, together)]
    singly = {cpe: search((cpe,), parameters.oldest_history_days) for cpe in cpes}
    lacks = tuple(
        Lack(cpe, found=len(found.candidates), needed=count)
        for cpe, found in singly.items()
        if len(found.candidates) < count
    )
    if lacks:
        return Pending(Reason.SHORT_HISTORY, lacks)
    return [part((cpe,), found) for cpe, found in singly.items()]


def days_needed(day: date, calendar: Calendar, parameters: SettlementParameters) -> int:
    if calendar.is_working(day):
        return parameters.working_history_days
    return parameters.non_working_history_days


@lru_cache(maxsize=1024)
def like_days(day: date, depth: int, calendar: Calendar) -> tuple[date, ...]:
    """Return the earlier days of a day's type, most recent first."""
    earlier = (day - back * ONE_DAY for back in range(1, depth + 1))
    return tuple(one for one in earlier if calendar.is_working(one) == calendar.is_working(day))


@lru_cache(maxsize=16384)
def _mapped(needed: Needed, candidate: date) -> tuple[Integers, frozenset[date]] | None:
    """Return the same clock times on a candidate day, and their days; None if one is skipped."""
    shift = candidate - day_of(needed.activation.start)
    clocks = [local_time(quarter) for quarter in (*needed.adjustment, *needed.activation)]
    occurrences = [quarters_at_clock(day + shift, minute) for day, minute in clocks]
    if not all(occurrences):
        return None
    return np.array([one[0] for one in occurrences]), frozenset(day + shift for day, _ in clocks)


def _search(
    cpes: tuple[str, ...], *, needed: Needed, count: int, depth: int, records: Records
) -> _Search:
    found = _Search({}, [])
    for day, values in _walk(cpes, needed=needed, batch=count, depth=depth, records=records):
        if isinstance(values, DayFate):
            found.skipped.append(HistoryDay(day, values))
        else:
            found.candidates[day] = values
            if len(found.candidates) == count:
                break
    return found


def _walk(
    cpes: tuple[str, ...], *, needed: Needed, batch: int, depth: int, records: Records
) -> Iterator[tuple[date, Integers | DayFate]]:
    """Yield each like day with the part's summed readings, or the reason to skip it.

    Readings are asked for in growing batches, so that old days are fetched only when needed.
    """
    event_days = records.events.days(cpes)
    days = iter(like_days(day_of(needed.activation.start), depth, records.calendar))
    while True:
        fates: dict[date, Integers | DayFate] = {}
        open_days: dict[date, Integers] = {}
        for day in days:
            mapped = _mapped(needed, day)
            if mapped is None:
                fates[day] = DayFate.CLOCK_CHANGE
            elif not event_days.isdisjoint(mapped[1]):
                fates[day] = DayFate.EVENT_DAY
            else:
                fates[day], open_days[day] = DayFate.MISSING_READINGS, mapped[0]
                if len(open_days) == batch:
                    break
        if not fates:
            return
        if open_days:
            readings = records.meters.net_w(cpes, np.array(list(open_days.values())))
            complete = (readings.min(axis=(0, 2)) != MISSING).tolist()
            sums = zip(open_days, readings.sum(axis=0), complete, strict=True)
            fates.update((day, values) for day, values, whole in sums if whole)
        yield from fates.items()
        batch *= 2


def _part(cpes: tuple[str, ...], found: _Search, before_w: list[int], score: Decimal) -> Part:
    values = np.array(list(found.candidates.values()))
    fates = _trim(values[:, len(before_w) :].sum(axis=1).tolist())
    kept = np.array([[fate is DayFate.KEPT] for fate in fates])
    left_out = kept & outliers(values, score)
    used = kept & ~left_out
    reference = divide_each((values * used).sum(axis=0), used.sum(axis=0))
    candidates = [
        HistoryDay(day, fate, tuple(row), tuple(place for place, out in enumerate(outs) if out))
        for day, fate, row, outs in zip(
            found.candidates, fates, values.tolist(), left_out.tolist(), strict=True
        )
    ]
    days = sorted(candidates + found.skipped, key=lambda one: one.day, reverse=True)
    reference_w, adjustment = adjusted(reference.tolist(), measured_before_w=before_w)
    return Part(Method.HISTORY, cpes, reference_w, adjustment, days=tuple(days))


def _trim(totals: list[int]) -> list[DayFate]:
    """Drop the highest day, then the lowest of the rest; among equals the oldest, which is last."""
    oldest_first = list(reversed(range(len(totals))))
    highest = max(oldest_first, key=totals.__getitem__)
    oldest_first.remove(highest)
    dropped = {highest: DayFate.HIGHEST, min(oldest_first, key=totals.__getitem__): DayFate.LOWEST}
    return [dropped.get(place, DayFate.KEPT) for place in range(len(totals))]


def outliers(values: Integers, score: Decimal) -> Booleans:
    """Mark, in each column, the values whose modified Z-score is above `score` (VR 3).

    A median may end in a half, so medians are kept doubled and the test stays in whole numbers.
    """
    twice_deviation = np.abs(2 * values - _twice_median(values))
    four_times_mad = _twice_median(twice_deviation)
    numerator, denominator = _mads_allowed(score)
    return (four_times_mad > 0) & (2 * twice_deviation * denominator > four_times_mad * numerator)


@cache
def _mads_allowed(score: Decimal) -> tuple[int, int]:
    return (Fraction(score) / _Z_SCORE_SCALE).as_integer_ratio()


def _twice_median(values: Integers) -> Integers:
    ordered = np.sort(values, axis=0)
    return ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]
