"""Table columns that show a value in the reader's format and export it as a number or a date."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

import django_tables2 as tables

from flex import numbers
from flex.web import formats


class NumberColumn(tables.Column):
    def __init__(self, *args: Any, places: int | None = None, **options: Any) -> None:
        options.setdefault("attrs", {"cell": {"class": "number"}})
        super().__init__(*args, **options)
        self.places = places

    def render(self, value: Any) -> str:
        return formats.number(self.value(value), self.places)

    def value(self, value: Any) -> Any:
        return value


class KiloColumn(NumberColumn):
    """Watts as kW, or watt-hours as kWh. The heading names the unit."""

    def __init__(self, *args: Any, places: int | None = 3, **options: Any) -> None:
        super().__init__(*args, places=places, **options)

    def value(self, value: int) -> Decimal:
        return numbers.kilo(int(value))


class EurosColumn(NumberColumn):
    """Cents as euros."""

    def render(self, value: int) -> str:
        return formats.euros(value)

    def value(self, value: int) -> Decimal:
        return numbers.euros(int(value))


class TextColumn(tables.Column):
    """A sentence, which a narrow screen does not squeeze to a word a line."""

    def __init__(self, *args: Any, **options: Any) -> None:
        options.setdefault("attrs", {"cell": {"class": "sentence"}})
        super().__init__(*args, **options)


class TimeColumn(tables.Column):
    """An instant or a quarter-hour's number, in Lisbon time."""

    def render(self, value: formats.Moment) -> str:
        return formats.when(value)

    def value(self, value: formats.Moment) -> datetime:
        return formats.lisbon(value)


class DayColumn(tables.Column):
    def render(self, value: date) -> str:
        return formats.day(value)

    def value(self, value: date) -> date:
        return value
