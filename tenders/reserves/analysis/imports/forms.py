from django import forms
from django.utils.translation import gettext_lazy as _

from tenders.fields.files import date_order_field, decimal_mark_field
from tenders.reserves.analysis.imports.models import AnalysisFile
from tenders.reserves.analysis.imports.reading import LIMITS, Contents, read_file
from tenders.reserves.days.models import MINUTES


class FileForm(forms.Form):
    kind = forms.ChoiceField(label=_("What does it hold?"), choices=AnalysisFile.Kind.choices)
    file = forms.FileField(
        label=_("File"),
        max_length=255,
        help_text=_("CSV or Excel (.xlsx), up to 20 MB and 300,000 rows."),
    )
    minutes = forms.TypedChoiceField(
        label=_("Length of a period"), choices=MINUTES, coerce=int, initial=60
    )
    decimal = decimal_mark_field()
    order = date_order_field()

    def contents(self) -> Contents:
        data = self.cleaned_data
        return read_file(
            data["file"].read(LIMITS.file_bytes + 1),
            name=data["file"].name,
            kind=data["kind"],
            minutes=data["minutes"],
            decimal=data["decimal"] or None,
            order=data["order"] or None,
        )
