"""Telling a sheet's readings from its titles, headers and footers, however months were joined."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from flex.errors import Message, gettext_noop
from flex.files.cells import Block, Sheet, shown, words
from flex.files.dates import parse_moment
from flex.files.errors import BadHeading, BadValue, NoHeader, Place
from flex.files.numbers import number_readings
from flex.files.rows import CUT_SHORT, NOT_A_MOMENT
from flex.metering.reading.layout import Layout, find_layout, is_header
from flex.metering.reading.titles import Titles, cpe_in
from flex.numbers import Booleans

MOST_NOTES = 200
"""How many rows may be neither readings nor titles that are known, between two headers."""

_DATE = r"^[\x00']?(\d{5}|\d{1,4}[-/. ]+(de )?\pL*[-/. ]*(de )?\d|\pL{3,}.{0,9} \d\d?\D.*\d\d)"
_CLOCK = r"^[\x00']?\d"
_WHOLE_ROW = r"\d:\d\d\S*[;\t|,][-\d;\t|,]"
_ROW_START = re.compile(r"\d|PT\d|PT?$", re.IGNORECASE)
_TOTAL = re.compile(r"(sub)?tota(l|is)\b|(soma|sum|media|average|mean|max(imo)?|min(imo)?)\b")


@dataclass(frozen=True, eq=False)
class Section:
    """The rows under one header."""

    place: Place
    layout: Layout
    titles: Titles


class Splitter:
    """Walks a sheet once. Runs of readings pass in bulk; each other row is looked at."""

    def __init__(self, sheet: Sheet, warnings: list[Message]) -> None:
        self._sheet = sheet
        self._warnings = warnings
        self._section: Section | None = None
        self._titles = Titles()
        self._notes: list[tuple[Place, str]] = []
        self._note_count = 0

    def runs(self) -> Iterator[tuple[Section, Block]]:
        for block in self._sheet.blocks:
            yield from self._runs_in(block)
        if not self._section:
            raise self._no_header()
        self._warn_of_notes()

    def _runs_in(self, block: Block) -> Iterator[tuple[Section, Block]]:
        position, layout = 0, None
        others = np.arange(len(block) + 1)
        while position < len(block):
            if self._section and self._section.layout != layout:
                layout = self._section.layout
                others = np.append(np.flatnonzero(~_are_readings(block, layout)), len(block))
            end = int(others[np.searchsorted(others, position)])
            if self._section and end > position:
                yield self._run(self._section, block.select(slice(position, end)))
            if end < len(block):
                cells, place = block.cells(end), self._sheet.place.at(block.rows[end])
                if place.row == block.cut_row and _ROW_START.match("".join(cells)):
                    raise place.refusal(BadValue, CUT_SHORT)
                self._other_row(cells, place)
            position = end + 1

    def _run(self, section: Section, block: Block) -> tuple[Section, Block]:
        last, values = self._sheet.place.at(block.rows[-1]), section.layout.values
        if last.row == block.cut_row:
            raise last.refusal(BadValue, CUT_SHORT)
        if last.row == block.unended_row and values[-1].index == len(block.columns) - 1:
            self._warnings.append(last.warning(_MAY_BE_CUT))
        if self._titles != Titles():  # Title rows were pasted in without their header.
            section = self._begin(self._sheet.place.at(block.rows[0]), section.layout)
        self._warn_of_notes()
        return section, block

    def _begin(self, place: Place, layout: Layout) -> Section:
        titles, self._titles = self._titles, Titles()
        if self._section and titles.cpe is None:
            earlier = self._section.titles
            titles.cpe, titles.cpe_row = earlier.cpe, earlier.cpe_row
        self._section = Section(place, layout, titles)
        self._notes, self._note_count = [], 0
        return self._section

    def _other_row(self, cells: list[str], place: Place) -> None:
        if is_header(cells):
            earlier = self._section and self._section.titles.in_export
            self._titles.in_export |= bool(earlier)
            self._begin(place, find_layout(cells, place, in_export=self._titles.in_export))
            return
        text = " ".join(filter(None, cells))
        if not self._titles.read(cells, place) and not _TOTAL.match(words(text)):
            self._check_not_a_reading(cells, place)
            self._notes.append((place, text))
            if self._titles.cpe is None and (cpe := cpe_in(text)):
                self._titles.cpe, self._titles.cpe_row = cpe, place.row or 0
        self._note_count += 1
        if self._note_count > MOST_NOTES:
            if not self._section:
                raise self._no_header()
            raise place.refusal(BadValue, NOT_A_MOMENT, text=shown(text))

    def _check_not_a_reading(self, cells: list[str], place: Place) -> None:
        """Refuse a row that holds a reading, yet cannot be read as one."""
        filled = [cell for cell in cells if cell]
        if not self._section:
            dated = any(map(parse_moment, filled[:2]))
            if dated and len(filled) > 1 and any(map(number_readings, filled[1:])):
                raise place.refusal(BadHeading, _NO_HEADER)
            return
        layout = self._section.layout
        if joined := next((cell for cell in filled if re.search(_WHOLE_ROW, cell)), None):
            raise place.refusal(BadValue, _OTHER_SEPARATOR, text=shown(joined))
        if any(number_readings(_cell(cells, value.index)) for value in layout.active):
            time = " ".join(_cell(cells, n) for n in (layout.time.day, layout.time.clock))
            raise place.refusal(BadValue, NOT_A_MOMENT, text=shown(time))

    def _warn_of_notes(self) -> None:
        for place, text in self._notes[:1]:
            template = gettext_noop("“%(text)s” is not a reading, and was left out.")
            self._warnings.append(place.warning(template, text=shown(text)))
        self._notes = []

    def _no_header(self) -> Exception:
        return self._sheet.place.refusal(NoHeader, _NO_HEADER)


_OTHER_SEPARATOR = gettext_noop(
    "“%(text)s” is a whole row in one cell. Use one separator throughout the file."
)
_MAY_BE_CUT = gettext_noop("the file has no final line ending. Check that its last value is whole.")
_NO_HEADER = gettext_noop(
    "no header row was found above the readings. It must name the time (start, or Data and Hora) "
    "and the power (such as import_kw, or “Consumo registado (kW)”)."
)


def _cell(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""


def _are_readings(block: Block, layout: Layout) -> Booleans:
    day = block.column(layout.time.day)
    dated = day.matches(_DATE) & ~day.matches(_WHOLE_ROW)
    if layout.time.clock is not None:
        return dated & block.column(layout.time.clock).matches(_CLOCK)
    if layout.time.day:  # A title such as “Data de Fim” has its date in the second column.
        return dated & ~block.column(0).matches(r"^(data\b|m.{1,2}s/ano)")
    return dated
