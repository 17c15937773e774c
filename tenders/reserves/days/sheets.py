"""Spreadsheets with a row for each period or block. They are read without the database."""

import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from flex.errors import Refusal, gettext_noop
from flex.files import dates
from flex.files.cells import Limits, shown, words
from flex.files.errors import BadValue
from flex.files.rows import Headings, Row, Table, read_table
from tenders.reserves.days.offers import NO_SUCH_PERIOD, is_storable
from tenders.reserves.rules.quantities import in_tenths
from tenders.sheet_numbers import as_shown, certain_decimals

LIMITS = Limits(file_bytes=5_000_000, rows=50_000)
# Headings are in English, then in Portuguese, then as the transmission operator writes them.
DAY = {"day": ("Day", "Dia", "Data", "Date")}
UNIT = {"unit": ("Unit", "Unidade", "UFISICA")}
PERIOD = {"period": ("Period", "Período")}
STARTS = {"starts": ("Starts", "Início")}
BAND = {
    "up_mw": ("Up (MW)", "Subir (MW)", "MW_SUBIR"),
    "down_mw": ("Down (MW)", "Descer (MW)", "MW_DESCER"),
}


@dataclass(frozen=True)
class Upload:
    content: bytes
    name: str
    decimal: str | None = None

    def table(self, required: Headings, optional: Headings) -> Table:
        return read_table(
            self.content, name=self.name, required=required, optional=optional, limits=LIMITS
        )


@dataclass(frozen=True)
class Line:
    row: Row
    period: int
    numbers: Mapping[str, Decimal]

    def refusal(self, template: str, /, **values: object) -> Refusal:
        return self.row.place.refusal(BadValue, template, **values)

    def choice(self, name: str, meanings: Mapping[str, str], template: str) -> str:
        """Return what a cell means, in any case and accents. `meanings` is keyed by `words`."""
        if (text := words(self.row.text(name))) not in meanings:
            raise self.refusal(template, text=shown(self.row.text(name)))
        return meanings[text]

    def unit(self, codes: Collection[str]) -> str:
        text = unicodedata.normalize("NFC", self.row.text("unit"))
        alike = [text] if text in codes else [c for c in codes if c.casefold() == text.casefold()]
        if len(alike) != 1:
            template = gettext_noop("“%(text)s” is not the code of a unit that you can use.")
            raise self.refusal(template, text=shown(text))
        return alike[0]

    def require_in(self, day: date, periods: Collection[int]) -> None:
        if text := self.row.text("day"):
            written = dates.parse_moment(text)
            if not written or day not in written.days.values():
                template = gettext_noop("“%(text)s” is not this market day, %(day)s.")
                raise self.refusal(template, text=shown(text), day=day.isoformat())
        if self.period not in periods:
            ends = {"first": min(periods), "last": max(periods)}
            raise self.refusal(NO_SUCH_PERIOD, period=self.period, **ends)


def lines_of(table: Table, numbers: Sequence[str], decimal: str | None) -> list[Line]:
    """Return the rows that have all of these numbers. One with none of them is left out."""
    names = ("period", *numbers)
    columns = [_numbers(table, name, decimal) for name in names] if table.rows else []
    lines = []
    for row, *cells in zip(table.rows, *columns, strict=True):
        if all(cell is None for cell in cells[1:]):
            continue
        values = {name: cell for name, cell in zip(names, cells, strict=True) if cell is not None}
        if empty := next((name for name in names if name not in values), None):
            template = gettext_noop("“%(heading)s” is empty.")
            raise row.place.refusal(BadValue, template, heading=table.headings[empty])
        if (period := values.pop("period")) != int(period):
            raise row.place.refusal(BadValue, gettext_noop("a period is a whole number."))
        lines.append(Line(row, int(period), values))
    if not lines:
        raise table.place.refusal(BadValue, gettext_noop("no row has been filled in."))
    return lines


def _numbers(table: Table, name: str, decimal: str | None) -> list[Decimal | None]:
    return list(_storable(table, name, certain_decimals(table, name, decimal)))


def _storable(table: Table, name: str, values: list[Decimal | None]) -> Iterator[Decimal | None]:
    for row, value in zip(table.rows, values, strict=True):
        exact = None if value is None else as_shown(value)
        if exact is not None and not is_storable(exact):
            template = gettext_noop("“%(text)s” has over six digits before or after its mark.")
            raise row.place.refusal(BadValue, template, text=shown(row.text(name)))
        yield exact


def in_order(lines: Sequence[Line], count: int) -> list[Line]:
    """Return one line for each of the periods from 1 to `count`."""
    numbered: dict[int, Line] = {}
    for line in lines:
        if not 1 <= line.period <= count:
            raise line.refusal(NO_SUCH_PERIOD, period=line.period, first=1, last=count)
        if numbered.setdefault(line.period, line) is not line:
            raise line.refusal(gettext_noop("period %(period)s is repeated."), period=line.period)
    if missing := next((n for n in range(1, count + 1) if n not in numbered), None):
        template = gettext_noop("the rows that start here lack period %(period)s of %(count)s.")
        raise lines[0].refusal(template, period=missing, count=count)
    return [numbered[number] for number in sorted(numbered)]


def read_needs(upload: Upload, day: date, count: int) -> list[tuple[int, int]]:
    """Return tenths of a MW, up and down, for each of a day's `count` periods."""
    lines = lines_of(upload.table(PERIOD | BAND, DAY), list(BAND), upload.decimal)
    needs = []
    for line in in_order(lines, count):
        line.require_in(day, range(1, count + 1))
        up, down = (in_tenths(line.numbers[name]) or 0 for name in BAND)
        if min(up, down) <= 0:
            raise line.refusal(gettext_noop("a need is above zero, in steps of 0.1 MW."))
        needs.append((up, down))
    return needs


def heading_row(headings: Headings, *, portuguese: bool) -> list[str]:
    return [texts[portuguese] for texts in headings.values()]
