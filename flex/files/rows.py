"""A small table, row by row: for lists of assets, bids and programmes.

table = read_table(upload, name="assets.xlsx", required={"cpe": ["cpe"], "kw": ["potencia kw"]})
for row, kw in zip(table.rows, table.decimals("kw"), strict=True):
    ...  # row.text("cpe"), row.place.refusal(...)
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import numpy as np

from flex.calendar.rules import ALL_DAYS, LISBON
from flex.errors import Message, Refusal, gettext_noop
from flex.files import dates
from flex.files.cells import TYPED, Column, Limits, Sheet, shown, strings, words
from flex.files.errors import BadHeading, BadValue, NoHeader, Place
from flex.files.numbers import MARKS, NumberReader, number_readings
from flex.files.sheets import open_sheets

Headings = Mapping[str, Sequence[str]]
"""For each field, the headings that it goes by besides its own name."""

NOT_A_NUMBER = gettext_noop("“%(text)s”, under “%(heading)s”, is not a number.")
NOT_A_MOMENT = gettext_noop("“%(text)s” is not a date and time between the years 2000 and 2099.")
NO_HEADING = gettext_noop(
    "“%(text)s” is in column %(column)s, which has no heading. Give the column a heading or "
    "delete it. In a CSV file, a decimal comma may have split a number in two."
)
TWO_HEADINGS = gettext_noop("“%(one)s” and “%(other)s” head the same thing. Delete one of them.")
_DAMAGED = gettext_noop("“%(text)s” holds a damaged character. Type it again.")
CUT_SHORT = gettext_noop("the file ends in the middle of this row. Download or save it again.")


@dataclass(frozen=True)
class Row:
    place: Place
    cells: Mapping[str, str]

    def text(self, name: str) -> str:
        """Return a field's cell, which is empty if the file lacks its column."""
        return self.cells.get(name, "").removeprefix(TYPED)


@dataclass
class Table:
    place: Place
    separator: str | None
    headings: Mapping[str, str]
    """Each field that the file has, with its heading as written."""
    rows: list[Row] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    def decimals(self, name: str, *, decimal: str | None = None) -> list[Decimal | None]:
        """Return a field's numbers. `decimal` is "point" or "comma", where the user has said."""
        texts = [row.cells.get(name, "") for row in self.rows]
        reader = NumberReader(MARKS[decimal] if decimal else None)
        column = Column.of(strings(texts).dictionary_encode())
        reader.billionths(column, np.array([row.place.row for row in self.rows]))
        mark, warnings = reader.verdict(self.place, self.separator)
        self.warnings += warnings
        return [self._decimal(row, name, mark or reader.chosen) for row in self.rows]

    def _decimal(self, row: Row, name: str, mark: str | None) -> Decimal | None:
        if not (text := row.cells.get(name)):
            return None
        values = [value for m, value in number_readings(text).items() if mark in (None, m)]
        if not values:
            heading = self.headings[name]
            raise row.place.refusal(BadValue, NOT_A_NUMBER, text=shown(text), heading=heading)
        return min(values, key=abs)

    def instants(self, name: str, *, order: str | None = None) -> list[datetime | None]:
        """Return a field's instants, in UTC. One without an offset is on Lisbon's clock."""
        rows = [row for row in self.rows if row.text(name)]
        moments = [_moment(row, name) for row in rows]
        orders = [o for o in dates.possible_orders(moments) if o != "ymd"]
        if not order and (index := dates.first_ambiguous(moments, orders)) is not None:
            raise dates.needs_date_order(rows[index].place, rows[index].text(name))
        order = order or next(iter(orders), "dmy")
        found = (_instant(r, name, m, order) for r, m in zip(rows, moments, strict=True))
        return [next(found) if row.text(name) else None for row in self.rows]


def read_table(
    source: Path | bytes,
    *,
    name: str,
    required: Headings,
    optional: Headings | None = None,
    limits: Limits | None = None,
) -> Table:
    """Read the one sheet that has the required headings, in any order, case and accents."""
    fields = {
        words(heading): key
        for key, headings in {**required, **(optional or {})}.items()
        for heading in (key, *headings)
    }

    def is_header(cells: Sequence[str]) -> bool:
        return {fields.get(words(cell)) for cell in cells} >= required.keys()

    tables = []
    with open_sheets(source, name=name, is_header=is_header, limits=limits or Limits()) as sheets:
        for sheet in sheets:
            rows = _rows(sheet)
            if header := next((row for row in rows if is_header(row[1])), None):
                tables.append(_table(sheet, header, rows[rows.index(header) + 1 :], fields))
    if not tables:
        template = gettext_noop("no row has all of these headings: %(headings)s.")
        raise Place(name).refusal(NoHeader, template, headings=", ".join(required))
    if len(tables) > 1:
        template = gettext_noop("this sheet has the same headings as another. Keep only one.")
        raise tables[1].place.refusal(BadHeading, template)
    return tables[0]


def _rows(sheet: Sheet) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    for block in sheet.blocks:
        if block.cut_row:
            raise sheet.place.at(block.cut_row).refusal(BadValue, CUT_SHORT)
        columns = [c.for_rows(np.array(c.texts.to_pylist(), object)) for c in block.columns]
        rows += zip(block.rows.tolist(), map(list, zip(*columns, strict=True)), strict=True)
    return rows


def _table(
    sheet: Sheet,
    header: tuple[int, list[str]],
    rows: list[tuple[int, list[str]]],
    fields: Mapping[str, str],
) -> Table:
    header_place, headings = sheet.place.at(header[0]), header[1]
    columns: dict[str, int] = {}
    for index, heading in enumerate(headings):
        if (key := fields.get(words(heading))) and columns.setdefault(key, index) != index:
            one, other = shown(headings[columns[key]]), shown(heading)
            raise header_place.refusal(BadHeading, TWO_HEADINGS, one=one, other=other)
    table = Table(sheet.place, sheet.separator, {k: shown(headings[n]) for k, n in columns.items()})
    width = max(index for index, heading in enumerate(headings) if heading) + 1
    for number, cells in rows:
        place = sheet.place.at(number)
        if extra := next((n for n in range(width, len(cells)) if cells[n]), None):
            raise place.refusal(BadHeading, NO_HEADING, text=shown(cells[extra]), column=extra + 1)
        if cells[:width] != headings[:width]:
            used = {key: cells[n] for key, n in columns.items() if n < len(cells)}
            if damaged := next((text for text in used.values() if "\ufffd" in text), None):
                raise place.refusal(BadValue, _DAMAGED, text=shown(damaged))
            table.rows.append(Row(place, used))
    return table


def _moment(row: Row, name: str) -> dates.Written:
    if moment := dates.parse_moment(row.text(name)):
        return moment
    raise _not_a_moment(row, name)


def _not_a_moment(row: Row, name: str) -> Refusal:
    return row.place.refusal(BadValue, NOT_A_MOMENT, text=shown(row.text(name)))


def _instant(row: Row, name: str, moment: dates.Written, order: str) -> datetime:
    if order not in moment.days or moment.days[order] not in ALL_DAYS:
        raise _not_a_moment(row, name)
    clock = moment.clock_time(order)
    if moment.offset_minutes is not None:
        return clock.replace(tzinfo=UTC) - timedelta(minutes=moment.offset_minutes)
    first, second = (clock.replace(tzinfo=LISBON, fold=fold).astimezone(UTC) for fold in (0, 1))
    if first != second:
        template = gettext_noop(
            "Lisbon's clocks change at “%(text)s”. Add its offset from UTC, such as +01:00."
        )
        raise row.place.refusal(BadValue, template, text=shown(row.text(name)))
    return first
