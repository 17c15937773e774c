"""One sheet's readings: gathered by meter, block by block, and then placed in time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from flex.calendar.rules import start_of, utc_text
from flex.errors import Message, gettext_noop
from flex.files.cells import Block, Sheet
from flex.files.numbers import NumberReader
from flex.metering.reading.errors import ConflictingReadings
from flex.metering.reading.labels import Instants, Labels
from flex.metering.reading.meter_file import each_quarter_once
from flex.metering.reading.owners import Owners
from flex.metering.reading.sections import Section, Splitter
from flex.metering.reading.timeline import RECORD, Timeline, with_a_time
from flex.metering.reading.values import State, ValueReader
from flex.metering.series import MISSING, Series
from flex.numbers import Integers

_NO_REACTIVE = np.int32(MISSING)
_DISAGREE = gettext_noop(
    "row %(one)s and row %(other)s give different values for the quarter-hour of %(cpe)s that "
    "starts at %(start)s. Delete the wrong one."
)


@dataclass(frozen=True)
class Options:
    """What the user has said of a file."""

    cpe: str | None
    labels: str | None
    decimal_mark: str | None
    date_order: str | None


@dataclass
class _Rows:
    """One meter's rows under one header, in buffers that grow without being copied."""

    records: bytearray = field(default_factory=bytearray)
    reactive: bytearray = field(default_factory=bytearray)

    def add(self, records: NDArray[np.void], reactive: NDArray[np.int32] | None) -> None:
        if reactive is not None:
            self._pad_reactive()
            self.reactive += reactive.tobytes()
        self.records += records.tobytes()

    def arrays(self) -> tuple[NDArray[np.void], NDArray[np.int32]]:
        self._pad_reactive()
        return np.frombuffer(self.records, RECORD), np.frombuffer(self.reactive, np.int32)

    def _pad_reactive(self) -> None:
        lacking = len(self.records) // RECORD.itemsize - len(self.reactive) // 4
        self.reactive += _NO_REACTIVE.tobytes() * lacking


class SheetReader:
    def __init__(self, sheet: Sheet, options: Options) -> None:
        self.warnings: list[Message] = []
        self.sections: list[Section] = []
        self._sheet = sheet
        self._options = options
        self._numbers = NumberReader(options.decimal_mark)
        self._labels = Labels()
        self._owners = Owners(options.cpe, self.warnings)
        self._meters: dict[str, dict[Section, _Rows]] = defaultdict(lambda: defaultdict(_Rows))
        self._last_quarters: Integers = np.empty(0, np.int64)

    def gather(self) -> str | None:
        """Read the rows. Return a decimal mark if the sheet must be read again with it."""
        for section, block in Splitter(self._sheet, self.warnings).runs():
            if section not in self.sections[-1:]:
                self.sections.append(section)
            self._gather(section, block)
        mark, warnings = self._numbers.verdict(self._sheet.place, self._sheet.separator)
        self.warnings += warnings
        return mark

    def _gather(self, section: Section, block: Block) -> None:
        values = ValueReader(block, section.layout, section.place, self._numbers).read()
        self.warnings += values.warnings
        cpes, owners = self._owners.of(block, section, values.states != State.ABSENT)
        order = np.argsort(owners, kind="stable")
        records = np.empty(len(block), RECORD)
        records["label"] = self._labels.number(block, section.layout)[order]
        records["row"] = block.rows[order]
        records["net_w"] = values.net_w[order]
        records["state"] = values.states[order]
        reactive = values.reactive_var
        in_order = None if reactive is None else reactive[order].astype(np.int32)
        bounds = np.searchsorted(owners[order], np.arange(len(cpes) + 1)).tolist()
        for cpe, rows in zip(cpes, map(slice, bounds, bounds[1:]), strict=True):
            self._meters[cpe][section].add(
                records[rows], None if in_order is None else in_order[rows]
            )

    def series(self) -> Iterator[Series]:
        """Yield each meter that has a reading, letting go of its rows."""
        titled = list({days for section in self.sections if (days := section.titles.days)})
        place, order = self._sheet.place, self._options.date_order
        instants = self._labels.resolve(place, order, titled, self.warnings)
        for cpe in list(self._meters):
            series = self._series(cpe, self._meters.pop(cpe), instants)
            if len(series.quarters):
                yield self._compact(series)

    def _series(self, cpe: str, sections: dict[Section, _Rows], instants: Instants) -> Series:
        parts = [self._placed(section, rows, instants) for section, rows in sections.items()]
        quarters, net_w, reactive, states, rows = map(np.concatenate, zip(*parts, strict=True))

        def conflict(one: int, other: int) -> Exception:
            return self._sheet.place.refusal(
                ConflictingReadings,
                _DISAGREE,
                one=int(rows[one]),
                other=int(rows[other]),
                cpe=cpe,
                start=utc_text(start_of(int(quarters[one]))),
            )

        raw = Series(cpe, quarters, net_w, reactive, states == State.ESTIMATED)
        return each_quarter_once(raw, conflict)

    def _placed(self, section: Section, rows: _Rows, instants: Instants) -> list[NDArray]:
        records, reactive = rows.arrays()
        if not (timed := with_a_time(records, instants, section.place)).all():
            records, reactive = records[timed], reactive[timed]
        quarters = np.empty(0, np.int64)
        if len(records):
            timeline = Timeline(records, section, instants, self.warnings)
            quarters = timeline.starts(self._options.labels)
        columns = [quarters, records["net_w"], reactive, records["state"], records["row"]]
        present = records["state"] != State.ABSENT
        return columns if present.all() else [column[present] for column in columns]

    def _compact(self, series: Series) -> Series:
        """Share the arrays that most meters have in common: two thirds of a large file's memory."""
        if not np.array_equal(series.quarters, self._last_quarters):
            self._last_quarters = series.quarters
        reactive = series.reactive_var
        if (reactive == MISSING).all():
            reactive = np.broadcast_to(_NO_REACTIVE, reactive.shape)
        return Series(series.cpe, self._last_quarters, series.net_w, reactive, series.estimated)
