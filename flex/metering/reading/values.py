"""A block's cells of power and status, as whole watts and var."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from flex.errors import Message, gettext_noop
from flex.files.cells import Block, Column, shown, words
from flex.files.errors import BadFile, BadHeading, BadValue, Place
from flex.files.numbers import BILLION, BLANK, HUGE, NOT_A_NUMBER, PLACEHOLDER, NumberReader
from flex.files.rows import NO_HEADING
from flex.files.rows import NOT_A_NUMBER as NOT_A_NUMBER_TEXT
from flex.metering.reading.layout import Layout, Value
from flex.metering.series import MISSING
from flex.numbers import MAX_WATTS, Booleans, Integers, divide_each


class State(IntEnum):
    MEASURED = 0
    ESTIMATED = 1
    ABSENT = 2


_UNKNOWN = 3
_MEASURED = ("", "real", "reais", "measured", "medido", "medida", "actual", "leitura real")
_ESTIMATED = ("estimado", "estimada", "estimativa", "estimated", "estimate", "leitura estimada")
_STATUSES = dict.fromkeys(_MEASURED, 0) | dict.fromkeys(_ESTIMATED, 1)
_A_STATUS = f"^({'|'.join(filter(None, _STATUSES))})$"
_A_NUMBER = r"^\x00?[-+]?[0-9][0-9., ]*$"
_FLAGS = dict.fromkeys(("", "0", "false", "falso", "no", "nao"), 0) | dict.fromkeys(
    ("1", "true", "verdadeiro", "yes", "sim"), 1
)

_TOO_LARGE = gettext_noop("“%(text)s”, under “%(heading)s”, is beyond any meter's 2,000 MW.")
_NEGATIVE = gettext_noop(
    "“%(text)s”, under “%(heading)s”, is negative. Give import and export as positive numbers in "
    "their own columns, or head a column of signed values net_kw."
)
_BAD_STATUS = gettext_noop(
    "the status “%(text)s” is not known. Use measured (Real) or estimated (Estimado), "
    "or empty the row's values if there was no reading."
)
_UNREAD = gettext_noop("the numbers under “%(heading)s” were not read: that heading is not known.")
_PAIRS_DIFFER = gettext_noop(
    "consumption less injection differs between the measured and the registered columns, here "
    "and perhaps in later rows. The registered ones were used."
)


@dataclass(frozen=True, eq=False)
class Values:
    net_w: Integers
    reactive_var: Integers | None
    states: NDArray[np.int8]
    warnings: list[Message]


class ValueReader:
    """Reads one block. Nothing else in a row is checked if it has neither import nor export."""

    def __init__(self, block: Block, layout: Layout, place: Place, numbers: NumberReader) -> None:
        self._block = block
        self._layout = layout
        self._place = place
        self._numbers = numbers

    def read(self) -> Values:
        net_w, present = self._active()
        states = np.where(present, self._estimated(present), np.int8(State.ABSENT))
        warnings = [*self._compare_pairs(net_w, present), *self._unread_numbers()]
        return Values(net_w, self._reactive(present), states, warnings)

    def _whole(self, value: Value) -> Integers:
        """Return each row's watts, or the sentinel for what its cell holds instead."""
        column = self._block.column(value.index)
        billionths = self._numbers.billionths(column, self._block.rows)
        rounded = divide_each(np.minimum(billionths, HUGE), BILLION // value.factor)
        return column.for_rows(np.where(billionths > HUGE, billionths, rounded))

    def _checked(self, value: Value, whole: Integers, rows: Booleans) -> Integers:
        """Return a column's share of the net value, in which a blank is 0."""
        column = self._block.column(value.index)
        numbers = np.where((whole < HUGE) & rows, whole, 0)
        for faulty, template in (
            ((whole == NOT_A_NUMBER) & rows, NOT_A_NUMBER_TEXT),
            (np.abs(numbers) > MAX_WATTS, _TOO_LARGE),
            (numbers < (-MAX_WATTS if value.kind in ("net", "reactive") else 0), _NEGATIVE),
        ):
            if faulty.any():
                self._refuse(BadValue, template, column, faulty, heading=value.heading)
        return value.sign * numbers

    def _active(self) -> tuple[Integers, Booleans]:
        columns = {value: self._whole(value) for value in self._layout.active}
        present = np.any([(w != BLANK) & (w != PLACEHOLDER) for w in columns.values()], axis=0)
        net_w = np.zeros(len(self._block), np.int64)
        for value, whole in columns.items():
            # “n/a” beside a number leaves the net unknown; only a dash stands for nothing.
            if (unknown := (whole == PLACEHOLDER) & present).any():
                unknown &= self._block.column(value.index).matches(r"\pL")
                whole[unknown] = NOT_A_NUMBER
            net_w += self._checked(value, whole, present)
        return net_w, present

    def _reactive(self, present: Booleans) -> Integers | None:
        total, given = np.zeros(len(present), np.int64), np.zeros(len(present), bool)
        for value in self._layout.reactive:
            if self._block.column(value.index).filled().any():
                whole = self._whole(value)
                total += self._checked(value, whole, present)
                given |= present & (whole < HUGE)
        return np.where(given, total, MISSING) if given.any() else None

    def _compare_pairs(self, net_w: Integers, present: Booleans) -> list[Message]:
        if not self._layout.measured_pair:
            return []
        other, given = np.zeros(len(present), np.int64), np.zeros(len(present), bool)
        for value in self._layout.measured_pair:
            whole = self._whole(value)
            other += value.sign * np.where(whole < HUGE, whole, 0)
            given |= whole < HUGE
        differs = given & (~present | (other != net_w))
        return [self._place.at(row).warning(_PAIRS_DIFFER) for row in self._block.rows[differs][:1]]

    def _unread_numbers(self) -> list[Message]:
        return [
            self._place.warning(_UNREAD, heading=self._layout.headings[index])
            for index in self._layout.unknown
            if self._block.column(index).matches(_A_NUMBER).any()
        ]

    def _estimated(self, present: Booleans) -> Booleans:
        layout = self._layout
        columns = dict.fromkeys((*layout.statuses, *self._unheaded_statuses(present)), _STATUSES)
        if layout.estimate_flag is not None:
            columns[layout.estimate_flag] = _FLAGS
        estimated = np.zeros(len(present), bool)
        for index, meanings in columns.items():
            column = self._block.column(index)
            known = [meanings.get(words(text), _UNKNOWN) for text in column.texts.to_pylist()]
            states = column.for_rows(np.array(known, np.int8))
            if (unknown := present & (states == _UNKNOWN)).any():
                self._refuse(BadValue, _BAD_STATUS, column, unknown)
            estimated |= states == State.ESTIMATED
        return estimated

    def _unheaded_statuses(self, present: Booleans) -> list[int]:
        """Return the status columns whose heading was lost. Numbers without one are refused."""
        headings = self._layout.headings
        found = [n for n in self._layout.unknown if self._block.column(n).matches(_A_STATUS).any()]
        for index in range(self._layout.time.day, len(self._block.columns)):
            if index >= len(headings) or not headings[index]:
                column = self._block.column(index)
                if (numeric := present & column.matches(_A_NUMBER)).any():
                    self._refuse(BadHeading, NO_HEADING, column, numeric, column=index + 1)
                if column.matches(_A_STATUS).any():
                    found.append(index)
        return found

    def _refuse(
        self, kind: type[BadFile], template: str, cells: Column, rows: Booleans, **values: object
    ) -> NoReturn:
        index = int(rows.argmax())
        place = self._place.at(self._block.rows[index])
        raise place.refusal(kind, template, text=shown(cells.text(index)), **values)
