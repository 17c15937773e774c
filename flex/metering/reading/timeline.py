"""Placing one meter's rows, from under one header, in time."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from flex.calendar.rules import MINUTES_IN_A_DAY, local_time
from flex.errors import Message, gettext_noop
from flex.files.cells import shown
from flex.files.errors import Place
from flex.metering.reading.errors import ImpossibleTime, NeedsLabels, WrongInterval
from flex.metering.reading.labels import NO_INSTANT, Instants
from flex.metering.reading.sections import Section
from flex.metering.reading.values import State
from flex.numbers import Integers

RECORD = np.dtype([("label", "i4"), ("row", "i4"), ("net_w", "i4"), ("state", "i1")])
"""What is kept of each row until its sheet has been read."""

_HOURLY_STRETCH = 12
"""So many rows on successive hours are hourly data, even among quarter-hourly rows."""

_THREE_TIMES = gettext_noop(
    "“%(text)s” occurs for the third time, but the hour that repeats in autumn has it only "
    "twice. Download the file again."
)
_BACKWARDS = gettext_noop(
    "the rows run backwards, so it is not clear which “%(text)s” is summer time. "
    "Use the file as it was downloaded, with the oldest row first."
)
_TAKEN_AS_SUMMER = gettext_noop(
    "“%(text)s” is in the hour that repeats in autumn. "
    "Its first occurrence was read as summer time."
)
_TOO_FAR_APART = gettext_noop(
    "the interval between readings is %(minutes)s minutes, but it must be 15 minutes. "
    "Export the file again with that interval."
)
_STARTS_OR_ENDS = gettext_noop(
    "the times run from “%(first)s” to “%(last)s”, so they may be the starts of quarter-hours "
    "and not, as usual, their ends. Say which."
)
_UNSTATED_EDGE = gettext_noop(
    "the headings do not say whether a time starts or ends its quarter-hour. Say which."
)
_OUTSIDE_TITLE = gettext_noop(
    "this reading is outside the period in the title, %(first)s to %(last)s (%(count)s in all)."
)


@dataclass(frozen=True, eq=False)
class Timeline:
    records: NDArray[np.void]
    """In the order of the file, and each with a label that is a time."""
    section: Section
    instants: Instants
    warnings: list[Message]

    def starts(self, labels: str | None) -> Integers:
        """Return each row's quarter-hour. An end becomes UTC before it loses its 15 minutes."""
        marks = self._marks()
        self._check_interval(marks)
        starts = marks - (self._edge(marks, labels) == "end")
        self._check_title(starts)
        return starts

    def _place(self, index: int) -> Place:
        return self.section.place.at(self.records["row"][index])

    def _text(self, index: int) -> str:
        return shown(self.instants.texts[self.records["label"][index]])

    def _marks(self) -> Integers:
        """Return the instant of each row's label, as the quarter-hour that starts then."""
        marks = self.instants.first.take(self.records["label"])
        later = self.instants.second.take(self.records["label"])
        hours: dict[int, list[int]] = defaultdict(list)
        for index in np.flatnonzero(marks != later).tolist():
            hours[marks[index] // 4].append(index)
        if hours:
            steps = np.diff(marks[marks == later])
            direction = 1 if (steps >= 0).all() else -1 if (steps <= 0).all() else 0
            for indices in hours.values():
                winter = self._in_winter(indices, marks, direction)
                marks[winter] = later[winter]
        return marks

    def _in_winter(self, indices: list[int], marks: Integers, direction: int) -> list[int]:
        """Return which of the rows in the repeated hour belong to its second pass."""
        occurrences: dict[int, list[int]] = defaultdict(list)
        for index in indices:
            occurrences[marks[index]].append(index)
            if len(occurrences[marks[index]]) > 2:
                text = self._text(index)
                raise self._place(index).refusal(ImpossibleTime, _THREE_TIMES, text=text)
        in_time_order = indices[::-1] if direction < 0 else indices
        turns = [n for n, (a, b) in enumerate(pairwise(in_time_order), 1) if marks[b] <= marks[a]]
        if direction and len(turns) == 1 and (direction > 0 or len(indices) > 2):
            return in_time_order[turns[0] :]
        pairs = [pair for pair in occurrences.values() if len(pair) == 2]
        for one, other in pairs if direction < 0 else ():
            if self.records["net_w"][one] != self.records["net_w"][other]:
                text = self._text(one)
                raise self._place(one).refusal(ImpossibleTime, _BACKWARDS, text=text)
        lone = [rows[0] for rows in occurrences.values() if len(rows) == 1]
        for index in (lone if direction else indices)[:1]:
            text = self._text(index)
            self.warnings.append(self._place(index).warning(_TAKEN_AS_SUMMER, text=text))
        return [pair[1] for pair in pairs]

    def _check_interval(self, marks: Integers) -> None:
        if self.section.layout.end or (np.diff(marks) == 1).all():
            return
        # The two passes of the autumn hour are an hour apart, which says nothing of the interval.
        once = (self.instants.first == self.instants.second).take(self.records["label"])
        is_export = self.section.layout.time.edge is None
        if coarse := _coarse_step(np.unique(marks[once]), is_export=is_export):
            step, mark = coarse
            place = self._place(int((marks == mark).argmax()))
            raise place.refusal(WrongInterval, _TOO_FAR_APART, minutes=15 * step)

    def _edge(self, marks: Integers, labels: str | None) -> str:
        layout, titled = self.section.layout, self.section.titles.days
        if edge := layout.time.edge or labels:
            return edge
        if not layout.is_operators:
            raise self.section.place.refusal(NeedsLabels, _UNSTATED_EDGE)
        first, last = int(marks.argmin()), int(marks.argmax())
        clocks = [local_time(int(marks[index]))[1] for index in (first, last)]
        opens_title = titled and marks[first] == titled.period.start and len(marks) >= 96
        whole_days = clocks == [0, MINUTES_IN_A_DAY - 15]
        if (whole_days or opens_title) and not self._has_24():
            raise self.section.place.refusal(
                NeedsLabels, _STARTS_OR_ENDS, first=self._text(first), last=self._text(last)
            )
        return "end"

    def _has_24(self) -> bool:
        return bool(self.instants.written_as_24.take(self.records["label"]).any())

    def _check_title(self, starts: Integers) -> None:
        if not (days := self.section.titles.days):
            return
        outside = (starts < days.period.start) | (starts >= days.period.end)
        outside &= self.records["state"] != State.ABSENT
        if count := int(np.count_nonzero(outside)):
            place, first, last = self._place(int(outside.argmax())), days.first, days.last
            self.warnings.append(place.warning(_OUTSIDE_TITLE, count=count, first=first, last=last))


def _coarse_step(marks: Integers, *, is_export: bool) -> tuple[int, int] | None:
    """Return the step and a mark of rows that are half-hourly, hourly or daily. Gaps are not that.

    A plain file may be sparse on purpose, so it takes one more row to convict it than an export.
    """
    steps = np.diff(marks)
    if not len(steps):
        return None
    step = int(steps.min())
    if step in (2, 4) and not (steps % step).any():
        needed = 3 if marks[0] % step else 1 if is_export else 2
        if np.count_nonzero(steps == step) >= needed:
            return step, int(marks[1:][steps == step][0])
    if step >= 92 and len(steps) > 1 and not any(local_time(m)[1] for m in marks.tolist()):
        return 96, int(marks[1])
    hourly = (steps == 4) & (marks[1:] % 4 == 0)
    first = hourly.tobytes().find(b"\x01" * _HOURLY_STRETCH)
    return (4, int(marks[first + 1])) if first >= 0 else None


def with_a_time(records: NDArray[np.void], instants: Instants, place: Place) -> NDArray[np.bool_]:
    """Tell which rows have a label that is a time. A row with a reading must have one."""
    timed = instants.first.take(records["label"]) != NO_INSTANT
    faulty = records[~timed & (records["state"] != State.ABSENT)]
    if len(faulty):
        raise instants.refusal(int(faulty["label"][0]), place.at(faulty["row"][0]))
    return timed
