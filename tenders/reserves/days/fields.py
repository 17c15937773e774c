"""Quantities and periods as people type them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from flex.web import formats
from tenders.auctions.fields import NumberField
from tenders.reserves.days.sheets import LIMITS, Upload

MOST = 100_000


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


class PeriodField(forms.TypedChoiceField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, coerce=int, **options)


class RangeForm(forms.Form):
    """Asks for a run of periods, and cleans it to `periods`."""

    first = PeriodField(_("From period"))
    last = PeriodField(_("To period"))

    def __init__(self, *args: Any, periods: Mapping[int, Period], **options: Any) -> None:
        super().__init__(*args, **options)
        choices = [(number, period_label(number, span)) for number, span in periods.items()]
        for name, initial in (("first", min(periods)), ("last", max(periods))):
            field: Any = self.fields[name]
            field.choices, field.initial = choices, initial

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "first" in data and "last" in data:
            data["periods"] = range(data.pop("first"), data.pop("last") + 1)
            if not data["periods"]:
                self.add_error("last", gettext("The last period comes before the first."))
        return data


def period_label(number: int, span: Period) -> str:
    return f"{number} · {formats.clock(span.start)}–{formats.clock(span.end)}"


class SheetForm(forms.Form):
    file = forms.FileField(
        label=_("File"), max_length=255, help_text=_("CSV or Excel (.xlsx), up to 5 MB.")
    )
    decimal = forms.ChoiceField(
        label=_("Which is the decimal mark?"),
        required=False,
        choices=[
            ("", _("Tell from the file")),
            ("comma", _("The comma: 1,250 is one and a quarter")),
            ("point", _("The point: 1.250 is one and a quarter")),
        ],
    )

    def upload(self) -> Upload:
        file, decimal = self.cleaned_data["file"], self.cleaned_data["decimal"]
        return Upload(file.read(LIMITS.file_bytes + 1), file.name, decimal or None)
