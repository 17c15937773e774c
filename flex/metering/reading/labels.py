"""A sheet's distinct time labels, and the instants that each can mean."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flex.calendar.rules import ALL_DAYS, QUARTER_HOUR, Days, quarter_at, quarters_at_clock
from flex.errors import Message, Refusal, gettext_noop
from flex.files import dates
from flex.files.cells import Block, renumbered, shown
from flex.files.errors import BadFile, BadValue, Place
from flex.files.rows import NOT_A_MOMENT
from flex.metering.reading.errors import ImpossibleTime, WrongInterval
from flex.metering.reading.layout import Layout, Time
from flex.numbers import Booleans, Integers

NO_INSTANT = -1

_OFF_THE_QUARTER = gettext_noop(
    "“%(text)s” is not on a quarter-hour. The interval between readings must be 15 minutes."
)
_NEVER_HAPPENED = gettext_noop(
    "“%(text)s” never happened in Lisbon: the clocks went forward from 01:00 to 02:00. "
    "Download the file again or, if its times are UTC, end each with Z."
)
_NOT_15_MINUTES = gettext_noop("the interval from “%(text)s” to “%(end)s” is not 15 minutes.")
_ORDER_INFERRED = gettext_noop(
    "“%(text)s” was read as %(day)s, because the days then follow one another. "
    "If that is wrong, write dates as year-month-day."
)


class _Label(NamedTuple):
    text: str
    in_utc: bool
    end: str | None
    end_in_utc: bool


_Key = tuple[str, bool, str | None, bool]
"""A `_Label` as a bare tuple, which is much quicker to make."""


@dataclass(frozen=True, eq=False)
class Instants:
    """By label: the quarter-hour that starts at it, and the later one if it occurs twice."""

    first: Integers
    second: Integers
    written_as_24: Booleans
    texts: list[str]
    faults: dict[int, tuple[type[BadFile], str, dict[str, str]]]

    def refusal(self, label: int, place: Place) -> Refusal:
        kind, template, values = self.faults[label]
        return place.refusal(kind, template, text=shown(self.texts[label]), **values)


class Labels:
    """Numbers each label when first seen. All are read at the end, when their spelling is known."""

    def __init__(self) -> None:
        self._numbers: dict[_Key, int] = {}
        self._first_rows: list[int] = []
        self._without_end: dict[bool, dict[str, int]] = {False: {}, True: {}}
        """The same numbers, by `in_utc` and text: a large file repeats its labels in each block."""

    def number(self, block: Block, layout: Layout) -> NDArray[np.int32]:
        texts, codes = _texts(block, layout.time)
        seen = self._without_end[layout.time.in_utc]
        if not layout.end:
            with suppress(KeyError):
                return np.array([seen[text] for text in texts], np.int32).take(codes)
        labels: list[_Key] = [(text, layout.time.in_utc, None, False) for text in texts]
        if end := layout.end:
            ends, end_codes = _texts(block, end)
            pairs, codes = _pairs(codes, len(texts), end_codes, len(ends))
            labels = [(texts[a], layout.time.in_utc, ends[b], end.in_utc) for a, b in pairs]
        numbers = [self._numbers.setdefault(label, len(self._numbers)) for label in labels]
        if not layout.end:
            seen.update(zip(texts, numbers, strict=True))
        if len(self._numbers) > len(self._first_rows):
            first_rows = np.empty(len(labels), np.int64)
            first_rows[codes[::-1]] = block.rows[::-1]
            new = dict(zip(numbers, first_rows.tolist(), strict=True))
            self._first_rows += [new[n] for n in range(len(self._first_rows), len(self._numbers))]
        return np.array(numbers, np.int32).take(codes)

    def resolve(
        self, place: Place, order: str | None, titled: list[Days], warnings: list[Message]
    ) -> Instants:
        labels = list(map(_Label._make, self._numbers))
        moments = [dates.parse_moment(label.text) for label in labels]
        order = order or self._order(moments, place, titled, warnings)
        instants = Instants(
            np.full(len(labels), NO_INSTANT),
            np.full(len(labels), NO_INSTANT),
            np.array([bool(m and m.seconds == dates.SECONDS_IN_A_DAY) for m in moments], bool),
            [label.text for label in labels],
            {},
        )
        for number, (label, moment) in enumerate(zip(labels, moments, strict=True)):
            try:
                quarters = _confirmed(_quarters(moment, order, label.in_utc), label, order)
                instants.first[number], instants.second[number] = quarters[0], quarters[-1]
            except _Fault as fault:
                kind, template = fault.args
                instants.faults[number] = (kind, template, {"end": shown(label.end or "")})
        return instants

    def _order(
        self,
        parsed: list[dates.Written | None],
        place: Place,
        titled: list[Days],
        warnings: list[Message],
    ) -> str:
        """Tell day from month: by the dates that exist, the title, or days that run together."""
        numbers = [number for number, moment in enumerate(parsed) if moment]
        moments = [moment for moment in parsed if moment]
        orders = dates.possible_orders(moments) or ["dmy"]
        if len(orders) == 1 or (index := dates.first_ambiguous(moments, orders)) is None:
            return orders[0]
        in_title = [sum(m.days[o] in days for m in moments for days in titled) for o in orders]
        if order := _clear_winner(orders, in_title):
            return order
        here = place.at(self._first_rows[numbers[index]])
        text = list(self._numbers)[numbers[index]][0]
        order = _clear_winner(orders, [_midnights_crossed(moments, o) for o in orders])
        if not order:
            orders = [order for order in orders if order != "ymd"]
            if dates.first_ambiguous(moments, orders) is not None:
                raise dates.needs_date_order(here, text)
            return orders[0]
        day = moments[index].days[order].isoformat()
        warnings.append(here.warning(_ORDER_INFERRED, text=shown(text), day=day))
        return order


class _Fault(Exception):
    """A label's fault, which refuses the file only if a row with a reading has that label."""


def _clear_winner(orders: list[str], scores: list[int]) -> str | None:
    return orders[scores.index(max(scores))] if scores.count(max(scores)) == 1 else None


def _midnights_crossed(moments: list[dates.Written], order: str) -> int:
    times = sorted((m.days[order].toordinal(), m.seconds or 0) for m in moments)
    step = QUARTER_HOUR.seconds - dates.SECONDS_IN_A_DAY
    return sum(b[0] == a[0] + 1 and b[1] - a[1] == step for a, b in pairwise(times))


def _texts(block: Block, time: Time) -> tuple[list[str], NDArray[np.int32]]:
    day = block.column(time.day)
    if time.clock is None:
        return day.texts.to_pylist(), day.codes
    clock = block.column(time.clock)
    days, clocks = day.texts.to_pylist(), clock.texts.to_pylist()
    pairs, codes = _pairs(day.codes, len(days), clock.codes, len(clocks))
    return [dates.join_moment(days[a], clocks[b]) for a, b in pairs], codes


def _pairs(
    left: NDArray[np.int32], left_size: int, right: NDArray[np.int32], right_size: int
) -> tuple[list[tuple[int, int]], NDArray[np.int32]]:
    """Return the distinct pairs of two columns' codes, and each row's place among them."""
    used, codes = renumbered(left.astype(np.int64) * right_size + right, left_size * right_size)
    return [divmod(pair, right_size) for pair in used.tolist()], codes


def _quarters(moment: dates.Written | None, order: str, in_utc: bool) -> tuple[int, ...]:
    if not moment or order not in moment.days or moment.days[order] not in ALL_DAYS:
        raise _Fault(BadValue, NOT_A_MOMENT)
    offset = 0 if in_utc and moment.offset_minutes is None else moment.offset_minutes
    if (moment.seconds or 0) % QUARTER_HOUR.seconds or (offset or 0) % 15:
        raise _Fault(WrongInterval, _OFF_THE_QUARTER)
    clock: datetime = moment.clock_time(order)
    if offset is not None:
        return (quarter_at(clock.replace(tzinfo=UTC) - timedelta(minutes=offset)),)
    if quarters := quarters_at_clock(clock.date(), 60 * clock.hour + clock.minute):
        return quarters
    raise _Fault(ImpossibleTime, _NEVER_HAPPENED)


def _confirmed(starts: tuple[int, ...], label: _Label, order: str) -> tuple[int, ...]:
    """Return those of a label's meanings that its row's end, if it has one, agrees with."""
    if not label.end:
        return starts
    try:
        ends = _quarters(dates.parse_moment(label.end), order, label.end_in_utc)
    except _Fault:
        ends = ()
    # Beside a shared date column, a day's last quarter-hour ends at 00:00 of that same date.
    ends += tuple(end + 96 for end in ends if label.end.endswith((" 00:00", " 00:00:00")))
    if confirmed := tuple(start for start in starts if start + 1 in ends):
        return confirmed
    raise _Fault(WrongInterval, _NOT_15_MINUTES)
