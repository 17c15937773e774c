"""A spreadsheet of bids: one row for each asset in a zone. It is read without the database."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal

from flex.errors import Message, gettext_noop
from flex.files.cells import Limits, shown
from flex.files.numbers import MARKS, number_readings
from flex.files.rows import Row, Table, read_table
from tenders.sheet_numbers import as_shown, certain_decimals

LIMITS = Limits(file_bytes=5_000_000, rows=20_000)
HEADINGS = {
    "zone": ("Zone", "Zona"),
    "asset": ("Asset", "Ativo"),
    "cpe": ("CPE", "CPE"),
    "name": ("Name", "Nome"),
    "bid": ("Bid", "Proposta"),
    "power_kw": ("Power (kW)", "Potência (kW)"),
    "availability_price": ("Availability price (€/MW/h)", "Preço de disponibilidade (€/MW/h)"),
    "utilisation_price": ("Utilisation price (€/MWh)", "Preço de utilização (€/MWh)"),
    "minimum_kw": ("Least award (kW)", "Adjudicação mínima (kW)"),
}
"""In English and in Portuguese. A misspelt heading must not drop a price, so most are required."""
OPTIONAL = ("asset", "cpe", "name")
PLACES = {"power_kw": 3, "availability_price": 6, "utilisation_price": 6, "minimum_kw": 3}
TERMS = ("availability_price", "utilisation_price", "minimum_kw")

_NOT_A_NUMBER = gettext_noop(
    "“%(text)s” is not a number from 0 up, with at most %(most)s decimals."
)


@dataclass(frozen=True)
class RowError:
    row: int
    field: str
    message: Message


@dataclass(frozen=True)
class Line:
    row: Row
    numbers: dict[str, Decimal | None]

    @property
    def number(self) -> int:
        return self.row.place.row or 0

    @property
    def is_left_out(self) -> bool:
        return not any(self.row.text(name) for name in ("bid", *TERMS))


@dataclass
class BidSheet:
    headings: dict[str, str]
    lines: list[Line] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)

    def refuse(self, row: int | None, name: str, template: str, /, **values: object) -> None:
        self.add(row or 0, name, Message(template, values))

    def add(self, row: int, name: str, message: Message) -> None:
        self.errors.append(RowError(row, self.headings.get(name, name), message))


def read_sheet(content: bytes, *, name: str, decimal: str | None = None) -> BidSheet:
    """Read the rows and their numbers. A bad cell is listed; a bad file is refused."""
    optional = {key: HEADINGS[key] for key in OPTIONAL}
    required = {key: texts for key, texts in HEADINGS.items() if key not in OPTIONAL}
    table = read_table(content, name=name, required=required, optional=optional, limits=LIMITS)
    sheet = BidSheet(dict(table.headings))
    if table.rows:
        columns = {key: list(_numbers(table, key, decimal, sheet)) for key in PLACES}
        sheet.lines = [
            Line(row, {key: column[index] for key, column in columns.items()})
            for index, row in enumerate(table.rows)
        ]
    return sheet


def _numbers(
    table: Table, name: str, decimal: str | None, sheet: BidSheet
) -> Iterable[Decimal | None]:
    readable = [row if _is_number(row, name, decimal) else Row(row.place, {}) for row in table.rows]
    column = replace(table, rows=readable, warnings=[])
    values = certain_decimals(column, name, decimal)
    for row, value in zip(table.rows, values, strict=True):
        exact = _exact(value, PLACES[name])
        if exact is None and (text := row.text(name)):
            sheet.refuse(row.place.row, name, _NOT_A_NUMBER, text=shown(text), most=PLACES[name])
        yield exact


def _is_number(row: Row, name: str, decimal: str | None) -> bool:
    readings = number_readings(row.cells.get(name, ""))
    return MARKS[decimal] in readings if decimal else bool(readings)


def _exact(value: Decimal | None, places: int) -> Decimal | None:
    if value is None or not 0 <= value < 10**9:
        return None
    value = as_shown(value)
    return value if value == round(value, places) else None
