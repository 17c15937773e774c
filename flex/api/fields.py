"""Serializers and fields that read values as the product's JSON documents do."""

import difflib
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from drf_spectacular.utils import extend_schema_field
from pydantic import TypeAdapter
from pydantic import ValidationError as InvalidValue
from rest_framework import serializers
from rest_framework.fields import SkipField

from flex import documents, numbers
from flex.assets.descriptions import InvalidPower, exact_watts
from flex.calendar.rules import start_of, utc_text

MAX_ID = 2**63 - 1
_DECIMAL = {"type": "string", "format": "decimal", "pattern": r"^-?[0-9]{1,15}(\.[0-9]{1,30})?$"}
_MONTH = "^20[0-9]{2}-(0[1-9]|1[0-2])$"
_LIKELY_TYPO = 0.8


class Output(serializers.Serializer[Any]):
    """What an action gives. Its fields are listed one by one, so a new column never leaks."""

    def to_representation(self, instance: Any) -> Any:
        """As the base class does, but that inspects every value, which doubles a list's time."""
        if isinstance(instance, Mapping):
            return super().to_representation(instance)
        shown = {}
        for name, field, read in self._readers:
            try:
                value = read(instance)
            except (AttributeError, ObjectDoesNotExist, SkipField):
                return super().to_representation(instance)
            if callable(value):
                value = field.get_attribute(instance)
            shown[name] = None if value is None else field.to_representation(value)
        return shown

    @cached_property
    def _readers(self) -> list[tuple[str, Any, Callable[[Any], Any]]]:
        return [(n, one, _reader(one)) for n, one in self.fields.items() if not one.write_only]


def _reader(field: Any) -> Callable[[Any], Any]:
    is_plain = type(field).get_attribute is serializers.Field.get_attribute
    if is_plain and field.source_attrs:
        return attrgetter(".".join(field.source_attrs))
    return field.get_attribute


class Input(serializers.Serializer[Any]):
    """What an action takes. A misspelt field is refused; any other unknown one is passed over."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            absent = [name for name in map(str, self.fields) if name not in data]
            for key in [key for key in data if key not in self.fields][:100]:
                if meant := difflib.get_close_matches(key[:50].lower(), absent, 1, _LIKELY_TYPO):
                    text = f"There is no such field. Did you mean {meant[0]}?"
                    raise serializers.ValidationError({key[:50]: [text]})
        return super().to_internal_value(data)


class ClosedInput(Input):
    """Refuses every unknown field, for a step that would mean something else without it."""

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        if unknown := [key for key in data if key not in self.fields]:
            text = f"There is no such field. The fields are: {', '.join(self.fields)}."
            raise serializers.ValidationError({unknown[0][:50]: [text]})
        return values


class _Strict(serializers.Field[Any, Any, Any, Any]):
    reader: TypeAdapter[Any]

    def to_internal_value(self, data: Any) -> Any:
        try:
            return self.reader.validate_python(data)
        except InvalidValue as error:
            cause = error.errors()[0]["msg"].removeprefix("Value error, ")
            raise serializers.ValidationError(cause.rstrip(".") + ".") from None
        except UnicodeError:
            raise serializers.ValidationError("It is not valid Unicode text.") from None


@extend_schema_field({**_DECIMAL, "example": "12.50"})
class DecimalField(_Strict):
    """Exact, and written as a string."""

    reader = TypeAdapter(documents.Number)

    def to_representation(self, value: Any) -> str:
        return format(Decimal(value), "f")


class PriceField(DecimalField):
    """Shown with the six decimals that are stored, however it was sent."""

    def to_representation(self, value: Any) -> str:
        return f"{Decimal(value):.6f}"


@extend_schema_field({**_DECIMAL, "example": "1250.500"})
class KiloField(DecimalField):
    """kW or kWh outside; whole watts or watt-hours inside."""

    def to_internal_value(self, data: Any) -> int:
        return numbers.watts(super().to_internal_value(data))

    def to_representation(self, value: Any) -> str:
        return format(numbers.kilo(value), "f")


class PowerField(KiloField):
    """A power that is offered or asked for: never negative, and never rounded."""

    def to_internal_value(self, data: Any) -> int:
        try:
            return exact_watts(DecimalField.to_internal_value(self, data))
        except InvalidPower as refusal:
            raise serializers.ValidationError(str(refusal)) from None


@extend_schema_field({**_DECIMAL, "example": "80.00"})
class EurosField(DecimalField):
    """Euros outside; cents inside."""

    def to_internal_value(self, data: Any) -> int:
        numerator, denominator = super().to_internal_value(data).as_integer_ratio()
        if 100 * numerator % denominator:
            raise serializers.ValidationError("An amount has at most two decimals.")
        return 100 * numerator // denominator

    def to_representation(self, value: Any) -> str:
        return format(numbers.euros(value), "f")


@extend_schema_field({"type": "string", "format": "date-time"})
class InstantField(_Strict):
    """Needs an offset on the way in, and is in UTC on the way out."""

    reader = TypeAdapter(documents.Instant)

    def to_representation(self, value: datetime) -> str:
        return utc_text(value)


class QuarterField(InstantField):
    """An instant at which a quarter-hour starts."""

    reader = TypeAdapter(documents.QuarterInstant)


class QuarterStartField(InstantField):
    """Shows a quarter-hour's number as the instant at which it starts."""

    def to_representation(self, value: Any) -> str:
        return utc_text(start_of(value))


@extend_schema_field({"type": "string", "format": "date"})
class DayField(_Strict):
    reader = TypeAdapter(documents.Day)

    def to_representation(self, value: date) -> str:
        return value.isoformat()


@extend_schema_field({"type": "string", "pattern": _MONTH, "example": "2026-03"})
class MonthField(DayField):
    """A calendar month, which is its first day inside."""

    def to_internal_value(self, data: Any) -> date:
        if not re.fullmatch(_MONTH, str(data)):
            raise serializers.ValidationError('Give a month, such as "2026-03".')
        return super().to_internal_value(f"{data}-01")

    def to_representation(self, value: date) -> str:
        return f"{value:%Y-%m}"


@extend_schema_field({"type": "string", "example": "PT0002000000000001BG"})
class CpeField(_Strict):
    reader = TypeAdapter(documents.Cpe)

    def to_representation(self, value: str) -> str:
        return value


def choice_of(values: Iterable[str], **options: Any) -> serializers.ChoiceField:
    """Return a field for the values of an enumeration, or the keys of a mapping."""
    return serializers.ChoiceField([str(value) for value in values], **options)


class IdField(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": 0, "max_value": MAX_ID, **options})
