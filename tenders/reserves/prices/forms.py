from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import ALL_DAYS
from tenders.reserves.prices.reading import LIMITS


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[tuple[str, bytes]]:
        one_file = super().clean
        files = [one_file(file, initial) for file in data or [None]]
        return [(file.name, file.read(LIMITS.file_bytes + 1)) for file in files]


class PriceFilesForm(forms.Form):
    uploads = FilesField(
        label=_("OMIE’s files"),
        max_length=200,
        help_text=_("Up to 100 at once, of 2 MB each. If one is refused, none is stored."),
    )


class MonthInput(forms.DateInput):
    input_type = "month"


class MonthForm(forms.Form):
    month = forms.DateField(
        label=_("Month"), input_formats=["%Y-%m"], widget=MonthInput(format="%Y-%m")
    )

    def clean_month(self) -> date:
        if self.cleaned_data["month"] not in ALL_DAYS:
            raise forms.ValidationError(_("Choose a month between the years 2000 and 2099."))
        return self.cleaned_data["month"]
