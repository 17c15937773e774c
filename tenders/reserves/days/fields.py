"""Forms for a run of periods, and for a spreadsheet."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from flex.web import formats
from tenders.fields.files import decimal_mark_field
from tenders.reserves.days.sheets import LIMITS, Upload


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
    decimal = decimal_mark_field()

    def upload(self) -> Upload:
        file, decimal = self.cleaned_data["file"], self.cleaned_data["decimal"]
        return Upload(file.read(LIMITS.file_bytes + 1), file.name, decimal or None)
