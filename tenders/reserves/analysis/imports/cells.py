"""A table's columns as values. Each distinct text is read once, at its first row."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from flex.calendar.rules import ALL_DAYS
from flex.errors import gettext_noop
from flex.files import dates
from flex.files.cells import shown, words
from flex.files.errors import BadValue, NeedsDecimalMark
from flex.files.numbers import MARKS, number_readings
from flex.files.rows import NOT_A_NUMBER, Row, Table
from flex.numbers import rounded
from tenders.reserves.analysis.imports.layouts import TECHNOLOGY_WORDS, Field, Number
from tenders.sheet_numbers import as_shown

_NOTHING = {"", "-", "--", "–", "—", "n/a", "n/d"}
_TECHNOLOGIES = {
    word: key for key, others in TECHNOLOGY_WORDS.items() for word in (words(key), *others)
}
_NOT_CODES = {"total", "totais", "totals", "subtotal", "total geral", "grand total", "soma"}
_LONGEST = {"unit": 40, "area": 40, "name": 200}
_EMPTY = gettext_noop("“%(heading)s” is empty.")
_WHICH_MARK = gettext_noop(
    "the mark in “%(text)s” may stand for decimals or for thousands. Say which is the decimal "
    "mark, and send the file again."
)
_TWO_MARKS = gettext_noop(
    "“%(text)s” has another decimal mark than the file’s other numbers. Use only one."
)


class Cells:
    def __init__(
        self, table: Table, fields: Mapping[str, Field], *, decimal: str | None, order: str | None
    ) -> None:
        self._table, self._fields, self._order = table, fields, order
        self._mark = MARKS[decimal] if decimal else None
        if not decimal:
            self._mark = self._proven_mark()

    def column(self, name: str) -> list[Any]:
        read = self._reader(name)
        values = {text: read(row, name) for text, row in self._first_rows(name).items()}
        return [values[row.cells.get(name, "")] for row in self._table.rows]

    def _first_rows(self, name: str) -> dict[str, Row]:
        found: dict[str, Row] = {}
        for row in self._table.rows:
            found.setdefault(row.cells.get(name, ""), row)
        return found

    def _reader(self, name: str) -> Callable[[Row, str], object]:
        if isinstance(self._fields[name], Number):
            return self._number
        if name == "day":
            self._order = self._order or self._date_order()
            return self._day
        readers = {"month": self._month, "technology": self._technology, "fuel": self._technology}
        return readers.get(name, self._text)

    def _refusal(self, row: Row, name: str, template: str, **values: object) -> Exception:
        cell = {"text": shown(row.text(name)), "heading": self._table.headings[name]}
        return row.place.refusal(BadValue, template, **cell, **values)

    def _proven_mark(self) -> str | None:
        """Return the decimal mark of the first number, in any column, that can have only one."""
        for name in (name for name, field in self._fields.items() if isinstance(field, Number)):
            for text in self._first_rows(name):
                if len(readings := _readings(text, name)) == 1:
                    return next(iter(readings))
        return None

    def _number(self, row: Row, name: str) -> int | str | None:
        field: Any = self._fields[name]
        if row.text(name).lower() in _NOTHING:
            if field.may_be_blank:
                return None
            raise self._refusal(row, name, _EMPTY)
        value = as_shown(self._decimal(row, name))
        if not field.least <= value <= field.most:
            template = gettext_noop("“%(text)s”, under “%(heading)s”, is outside %(range)s.")
            raise self._refusal(row, name, template, range=f"{field.least} … {field.most}")
        if field.places is None:
            return f"{(value / 100 if name == 'efficiency' and value > 1 else value).normalize():f}"
        whole = rounded(value.scaleb(field.places))
        if whole != value.scaleb(field.places) and not field.rounds:
            template = gettext_noop(
                "“%(text)s”, under “%(heading)s”, has too many decimals. The most is %(places)s."
            )
            raise self._refusal(row, name, template, places=field.places)
        return whole

    def _decimal(self, row: Row, name: str) -> Decimal:
        readings = _readings(row.cells[name], name)
        if not readings:
            raise self._refusal(row, name, NOT_A_NUMBER)
        if self._mark:
            if self._mark not in readings:
                raise self._refusal(row, name, _TWO_MARKS)
            return readings[self._mark]
        if readings["."] != readings[","]:
            raise row.place.refusal(NeedsDecimalMark, _WHICH_MARK, text=shown(row.text(name)))
        return readings["."]

    def _date_order(self) -> str:
        """Take the day to come first, as these workbooks have it, unless the dates rule it out."""
        rows = self._first_rows("day").values()
        read = [(row, one) for row in rows if (one := dates.parse_moment(row.text("day")))]
        moments = [moment for _, moment in read]
        orders = [order for order in dates.possible_orders(moments) if order != "ymd"]
        if (index := dates.first_ambiguous(moments, orders)) is not None:
            template = gettext_noop(
                "“%(text)s” was read with its day first. If its month comes first, say so and "
                "send the file again."
            )
            row = read[index][0]
            self._table.warnings.append(row.place.warning(template, text=shown(row.text("day"))))
        return next(iter(orders), "dmy")

    def _day(self, row: Row, name: str) -> date:
        if not row.text(name):
            raise self._refusal(row, name, _EMPTY)
        written = dates.parse_moment(row.text(name))
        day = written.days.get(self._order or "") if written and not written.seconds else None
        if day is None or day not in ALL_DAYS:
            template = gettext_noop(
                "“%(text)s” is not a date between the years 2000 and 2099, without a time."
            )
            raise self._refusal(row, name, template)
        return day

    def _month(self, row: Row, name: str) -> date:
        written = dates.parse_moment(row.text(name))
        days = written.days.values() if written else [dates.parse_month(row.text(name))]
        months = {day for day in days if day and day.day == 1 and day in ALL_DAYS}
        if len(months) != 1:
            template = gettext_noop("“%(text)s” is not a month with its year, such as 2012-11.")
            raise self._refusal(row, name, template)
        return months.pop()

    def _technology(self, row: Row, name: str) -> str | None:
        if row.text(name).lower() in _NOTHING:
            return None
        if (text := words(row.text(name))) not in _TECHNOLOGIES:
            template = gettext_noop("“%(text)s”, under “%(heading)s”, is not one of: %(known)s.")
            raise self._refusal(row, name, template, known=", ".join(TECHNOLOGY_WORDS))
        return _TECHNOLOGIES[text]

    def _text(self, row: Row, name: str) -> str | None:
        text = " ".join(row.text(name).removeprefix("'").split())
        if not text and self._fields[name].required:
            raise self._refusal(row, name, _EMPTY)
        if len(text) > _LONGEST[name] or not text.isprintable():
            template = gettext_noop("“%(heading)s” takes plain text of up to %(most)s characters.")
            raise self._refusal(row, name, template, most=_LONGEST[name])
        if name != "name" and text and words(text) in _NOT_CODES:
            template = gettext_noop("“%(text)s” is not a code. Delete totals and notes.")
            raise self._refusal(row, name, template)
        return (text if name == "name" else text.upper()) or None


def _readings(text: str, name: str) -> dict[str, Decimal]:
    """A spreadsheet saves a cell as it shows it, with its euro or per cent sign."""
    sign = {"efficiency": "%", "price": "€", "eua": "€", "cer": "€"}.get(name, "")
    return number_readings(text.strip(f"{sign} \u00a0"))
