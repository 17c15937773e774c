"""Numbers as people type them."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext

from flex.numbers import kilo, watts
from flex.web import formats

# `static/tenders/bid.js` reads numbers by the same two patterns.
_NUMBER = re.compile(r"([0-9]{1,10}|[0-9]{1,3}( [0-9]{3}){1,2})([.,][0-9]{1,20})?")
_THOUSANDS = r"[1-9][0-9]{0,2}[%s][0-9]{3}"
MOST = 100_000


def parse_number(text: str, places: int) -> Decimal:
    """Read either decimal mark, unless the reader's language would take it for thousands."""
    text = " ".join(text.split())
    if not _NUMBER.fullmatch(text):
        raise forms.ValidationError(gettext("Type a number, with no sign and no thousands mark."))
    if re.fullmatch(_THOUSANDS % ("." if formats.in_portuguese() else ","), text):
        template = gettext("“%(text)s” can be read in two ways. Type %(whole)s or %(decimal)s.")
        whole, decimal = re.sub("[.,]", "", text), re.sub("[.,]", decimal_mark(), text)
        raise forms.ValidationError(template % {"text": text, "whole": whole, "decimal": decimal})
    value = Decimal(text.replace(" ", "").replace(",", "."))
    if value != round(value, places):
        raise forms.ValidationError(gettext("Use at most %(most)s decimals.") % {"most": places})
    return value


def decimal_mark() -> str:
    return "," if formats.in_portuguese() else "."


def typed(value: Decimal) -> str:
    """Return a number as its reader would type it."""
    return f"{value.normalize():f}".replace(".", decimal_mark())


class NumberField(forms.Field):
    def __init__(self, *, places: int, **options: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})
        super().__init__(widget=widget, **options)
        self.places = places

    def to_python(self, value: Any) -> Any:
        return parse_number(value, self.places) if value and value.strip() else None

    def prepare_value(self, value: Any) -> Any:
        return typed(value) if isinstance(value, Decimal) else value


class KilowattsField(NumberField):
    """Is typed in kW. Its initial and cleaned values are watts."""

    def __init__(self, **options: Any) -> None:
        super().__init__(places=3, **options)

    def to_python(self, value: Any) -> int | None:
        kw = super().to_python(value)
        return None if kw is None else watts(kw)

    def prepare_value(self, value: Any) -> Any:
        return typed(kilo(value)) if isinstance(value, int) else value


class WholeField(NumberField):
    """Is typed with so many decimals, and cleaned to a whole number of the last one."""

    def to_python(self, value: Any) -> int | None:
        number = super().to_python(value)
        if number is not None and number > MOST:
            template = gettext("The most is %(most)s.")
            raise forms.ValidationError(template % {"most": formats.number(MOST)})
        return None if number is None else int(number.scaleb(self.places))

    def prepare_value(self, value: Any) -> Any:
        is_whole = isinstance(value, int)
        return super().prepare_value(Decimal(value).scaleb(-self.places) if is_whole else value)


def tenths_field(label: Any, **options: Any) -> WholeField:
    return WholeField(places=1, label=label, **options)


class SignedField(NumberField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(places=6, label=label, **options)
        del self.widget.attrs["inputmode"]  # A phone's keypad for decimals has no minus.

    def to_python(self, value: Any) -> Decimal | None:
        text = (value or "").strip()
        if len(text) > 1 and text[0] in f"-{formats.MINUS}":
            return -super().to_python(text[1:])
        return super().to_python(text)
