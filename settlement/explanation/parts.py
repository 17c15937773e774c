"""One part of a baseline, laid out so that it can be worked out again by hand."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

from baseline.rules.explanation import (
    DayFate,
    HistoryDay,
    Neighbour,
    NeighbourFate,
    Part,
    ProgrammeUse,
)
from flex.assets.rights import Sight
from flex.calendar.rules import Days, Period, day_of
from settlement.explanation.wording import METHODS

_SKIPPED = (DayFate.EVENT_DAY, DayFate.MISSING_READINGS, DayFate.CLOCK_CHANGE)
_SEEN_AS_INJECTION = {DayFate.HIGHEST: DayFate.LOWEST, DayFate.LOWEST: DayFate.HIGHEST}


@dataclass(frozen=True)
class Candidate:
    day: date
    fate: DayFate
    """Highest and lowest are meant with the page's sign."""
    outliers: int


@dataclass(frozen=True)
class Cell:
    value_w: int | None
    """None where the reader had no right to the meter's data."""
    dropped: bool
    outlier: bool


@dataclass(frozen=True)
class HistoryRow:
    quarter: int
    adjusts: bool
    cells: list[Cell]
    reference_w: int


@dataclass(frozen=True)
class AdjustmentRow:
    quarter: int
    measured_w: int
    reference_w: int

    @property
    def difference_w(self) -> int:
        return self.measured_w - self.reference_w


@dataclass(frozen=True)
class PartPage:
    """A part as the page shows it. Every power has the page's sign.

    The stored part names other parties' plants, so it is kept where templates cannot reach it.
    """

    _part: Part
    number: int
    period: Period
    adjustment_quarters: tuple[int, ...]
    sign: int
    asset_names: Mapping[str, str]
    names_neighbours: bool
    sight: Sight

    @property
    def method(self) -> str:
        return self._part.method.value

    @property
    def assets(self) -> list[str]:
        names = self.asset_names
        return [f"{names[cpe]} ({cpe})" if names.get(cpe) else cpe for cpe in self._part.cpes]

    @property
    def title(self) -> str:
        return str(METHODS[self._part.method])

    @property
    def is_adjusted(self) -> bool:
        return self._part.adjustment is not None

    @property
    def adjustment_w(self) -> int:
        return self.sign * self._part.adjustment_w

    @property
    def references(self) -> list[tuple[int, int, int]]:
        """Return each quarter-hour of the activation with its VR and its baseline."""
        pairs = zip(self.period, self._part.reference_w, strict=True)
        return [(q, self.sign * vr, self.sign * vr + self.adjustment_w) for q, vr in pairs]

    @cached_property
    def adjustment_rows(self) -> list[AdjustmentRow]:
        if (found := self._part.adjustment) is None:
            return []
        rows = zip(self.adjustment_quarters, found.measured_w, found.reference_w, strict=True)
        return [AdjustmentRow(q, self.sign * read, self.sign * vr) for q, read, vr in rows]

    @property
    def difference_sum_w(self) -> int:
        return sum(row.difference_w for row in self.adjustment_rows)

    @property
    def is_exact(self) -> bool:
        """Tell whether FA needed no rounding."""
        return self.adjustment_w * len(self.adjustment_rows) == self.difference_sum_w

    @cached_property
    def _candidates(self) -> list[HistoryDay]:
        return [day for day in self._part.days if day.fate not in _SKIPPED]

    @cached_property
    def hidden_days(self) -> set[date]:
        """Return the earlier days that reach outside the reader's right to one of the meters."""
        first = min([self.period.start, *(row.quarter for row in self.adjustment_rows)])
        day = day_of(self.period.start)
        back, on = day_of(first) - day, day_of(self.period.end - 1) - day
        return {
            one.day
            for one in self._part.days
            if self.sight.lacking(self._part.cpes, Days(one.day + back, one.day + on))
        }

    @property
    def candidates(self) -> list[Candidate]:
        seen_as = _SEEN_AS_INJECTION if self.sign < 0 else {}
        return [
            Candidate(day.day, seen_as.get(day.fate, day.fate), len(day.outliers))
            for day in self._candidates
        ]

    @property
    def kept(self) -> int:
        return sum(day.fate is DayFate.KEPT for day in self._candidates)

    @property
    def outliers(self) -> int:
        return sum(len(day.outliers) for day in self._candidates)

    @property
    def skipped(self) -> dict[str, list[date]]:
        seen = [one for one in self._part.days if one.day not in self.hidden_days]
        days = {f.value: [one.day for one in seen if one.fate is f] for f in _SKIPPED}
        return {fate: found for fate, found in days.items() if found}

    @property
    def history_rows(self) -> list[HistoryRow]:
        before = [(row.quarter, row.reference_w) for row in self.adjustment_rows]
        during = [(quarter, reference_w) for quarter, reference_w, _ in self.references]
        return [
            HistoryRow(quarter, place < len(before), self._cells(place), reference_w)
            for place, (quarter, reference_w) in enumerate(before + during)
        ]

    def _cells(self, place: int) -> list[Cell]:
        return [
            Cell(
                value_w=None if day.day in self.hidden_days else self.sign * day.values_w[place],
                dropped=day.fate is not DayFate.KEPT,
                outlier=place in day.outliers,
            )
            for day in self._candidates
        ]

    @property
    def activation_sums_w(self) -> list[int | None]:
        """Return the totals by which the highest and the lowest day were chosen."""
        return [
            None
            if day.day in self.hidden_days
            else self.sign * sum(day.values_w[-len(self.period) :])
            for day in self._candidates
        ]

    @property
    def neighbour_counts(self) -> dict[str, int]:
        counts = Counter(one.fate for one in self._part.neighbours)
        return {fate.value: counts[fate] for fate in NeighbourFate}

    @property
    def neighbours(self) -> tuple[Neighbour, ...]:
        return self._part.neighbours if self.names_neighbours else ()

    @property
    def programmes(self) -> list[tuple[Period, ProgrammeUse]]:
        """Return each stretch of the activation with the version that gave its baseline."""
        found, start = [], self.period.start
        for use, same in groupby(self._part.programmes):
            end = start + len(list(same))
            found.append((Period(start, end), use))
            start = end
        return found
