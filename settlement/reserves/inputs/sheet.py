"""The transmission operator's values as a spreadsheet, with one row for each."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from flex.calendar.rules import Days, day_at
from flex.errors import gettext_noop
from flex.files.cells import shown, words
from flex.files.errors import BadValue, NeedsDateOrder
from flex.files.rows import Row, Table
from settlement.reserves.inputs.rules import Entry
from settlement.reserves.rules.reported import Reported
from tenders.reserves.days import sheets
from tenders.sheet_numbers import as_shown, certain_decimals

HEADINGS = {
    "kind": ("Kind", "Tipo"),
    **sheets.UNIT,
    **sheets.DAY,
    "last_day": ("Last day", "Último dia"),
    **sheets.PERIOD,
    "minutes": ("Minutes", "Minutos"),
    "value": ("Value", "Valor"),
}
_KINDS = {words(kind): kind for kind in Reported}
_WITHDRAWALS = ("withdraw", "retirar")


def read_entries(upload: sheets.Upload, *, order: str | None = None) -> list[Entry]:
    """Every heading is required: a misspelt one would otherwise widen what its rows apply to."""
    table = upload.table(HEADINGS, {})
    if not table.rows:
        raise table.place.refusal(BadValue, gettext_noop("no row has been filled in."))
    withdrawn = {row.place for row in table.rows if words(row.text("value")) in _WITHDRAWALS}
    table.rows = [
        replace(row, cells={**row.cells, "value": ""}) if row.place in withdrawn else row
        for row in table.rows
    ]
    days = zip(*(_days(table, name, order) for name in ("day", "last_day")), strict=True)
    names = ("period", "minutes", "value")
    numbers = zip(*(_numbers(table, name, upload.decimal) for name in names), strict=True)
    entries = []
    for row, (first, last), (period, minutes, value) in zip(table.rows, days, numbers, strict=True):
        if first is None or (value is None and row.place not in withdrawn):
            heading = table.headings["value" if first else "day"]
            template = gettext_noop("“%(heading)s” is empty.")
            raise row.place.refusal(BadValue, template, heading=heading)
        when = Days(first, last or first), _whole(row, period), _whole(row, minutes)
        entries.append(Entry(row.place.message, _kind(row), row.text("unit"), *when, value))
    return entries


def _kind(row: Row) -> Reported:
    if kind := _KINDS.get(words(row.text("kind"))):
        return kind
    template = gettext_noop("“%(text)s” is not a kind of value. The kinds are: %(kinds)s.")
    text = shown(row.text("kind"))
    raise row.place.refusal(BadValue, template, text=text, kinds=", ".join(Reported))


def _whole(row: Row, number: Decimal | None) -> int | None:
    if number is not None and number != int(number):
        raise row.place.refusal(BadValue, gettext_noop("a period is a whole number."))
    return None if number is None else int(number)


def _days(table: Table, name: str, order: str | None) -> list[date | None]:
    try:
        return [instant and day_at(instant) for instant in table.instants(name, order=order)]
    except NeedsDateOrder:
        template = gettext_noop("The dates can be read in two ways. Say how they are written.")
        raise NeedsDateOrder(template) from None


def _numbers(table: Table, name: str, decimal: str | None) -> list[Decimal | None]:
    values = certain_decimals(table, name, decimal)
    return [None if value is None else as_shown(value) for value in values]
