from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.assets.rules import clean_cpe
from flex.errors import Refusal
from flex.web.formats import worded

MAX_UPLOAD_MEGABYTES = 50


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Meter file"), max_length=255)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit = {"limit": MAX_UPLOAD_MEGABYTES}
        self.max_bytes = MAX_UPLOAD_MEGABYTES * 1_000_000
        self.too_large = (
            gettext("The file is over %(limit)s MB. Split it, or use the import_readings command.")
            % limit
        )
        field = self.fields["file"]
        field.help_text = gettext("CSV or Excel (.xlsx), up to %(limit)s MB.") % limit
        field.widget.attrs |= {"data-max-bytes": self.max_bytes, "data-too-large": self.too_large}

    def clean_file(self) -> UploadedFile:
        file = self.cleaned_data["file"]
        if file.size > self.max_bytes:
            raise forms.ValidationError(self.too_large)
        return file


def _choice(label: Any, **choices: Any) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=list(choices.items()), widget=forms.RadioSelect, required=False
    )


class AnswersForm(forms.Form):
    """What a file leaves open. Each field is an option of `read_meter_file`."""

    cpe = forms.CharField(
        label=_("Which delivery point (CPE) are these readings from?"),
        required=False,
        max_length=40,
    )
    labels = _choice(
        _("What does each time in the file mark?"),
        start=_("The start of its quarter-hour: 00:15 is 00:15 to 00:30"),
        end=_("The end of its quarter-hour: 00:15 is 00:00 to 00:15"),
    )
    decimal = _choice(
        _("Which is the decimal mark?"),
        comma=_("The comma: 1,250 is one and a quarter"),
        point=_("The point: 1.250 is one and a quarter"),
    )
    dates = _choice(
        _("How are dates written?"),
        dmy=_("Day first: 01/02/2026 is 1 February"),
        mdy=_("Month first: 01/02/2026 is 2 January"),
    )

    def clean_cpe(self) -> str:
        try:
            return self.cleaned_data["cpe"] and clean_cpe(self.cleaned_data["cpe"])
        except Refusal as refusal:
            raise forms.ValidationError(worded(refusal)) from refusal

    @property
    def answers(self) -> dict[str, str]:
        return {name: answer for name, answer in self.cleaned_data.items() if answer}

    def ask(self, question: str | None) -> None:
        """Keep only this question and those already answered."""
        self.fields = {
            name: field
            for name, field in self.fields.items()
            if name == question or self.data.get(name)
        }
        for field in self.fields.values():
            field.required = True
