from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer
from flex.assets import queries as assets
from flex.calendar.rules import ALL_DAYS, LISBON
from flex.metering.forms import AnswersForm as MeterAnswersForm
from flex.programmes.reading import MOST_BYTES, Answers


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Programme file"),
        max_length=255,
        help_text=_(
            "OMIE’s pdbc, pdbf, phf or phfc, a Schedule_MarketDocument, JSON, CSV or Excel (.xlsx)."
        ),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        limit = {"limit": MOST_BYTES // 10**6}
        self.too_large = gettext("The file is over %(limit)s MB. Split it.") % limit
        attributes = {"data-max-bytes": MOST_BYTES, "data-too-large": self.too_large}
        self.fields["file"].widget.attrs |= attributes

    def clean_file(self) -> UploadedFile:
        if (file := self.cleaned_data["file"]).size > MOST_BYTES:
            raise forms.ValidationError(self.too_large)
        return file


class AnswersForm(forms.Form):
    """What a file leaves open."""

    cpe = forms.ChoiceField(label=_("Which asset is this programme for?"), required=False)
    resolution_minutes = forms.TypedChoiceField(
        label=_("How long does each value last?"),
        choices=[(15, _("A quarter-hour")), (60, _("An hour"))],
        coerce=int,
        widget=forms.RadioSelect,
        required=False,
    )
    decimal = MeterAnswersForm.base_fields["decimal"]
    dates = MeterAnswersForm.base_fields["dates"]

    def __init__(self, *args: Any, user: Viewer) -> None:
        super().__init__(*args)
        own = assets.visible_to(user).filter(wholesale_programme=True).exclude(cpe="")
        labels = {cpe: f"{name} {cpe}".strip() for cpe, name in own.values_list("cpe", "name")}
        self.fields["cpe"].choices = [("", "—"), *labels.items()]  # type: ignore[attr-defined]

    @property
    def answers(self) -> Answers:
        return Answers(**{name: answer or None for name, answer in self.cleaned_data.items()})

    def ask(self, question: str | None) -> None:
        """Keep only this question and those already answered."""
        kept = [name for name in self.fields if name == question or self.data.get(name)]
        self.fields = {name: self.fields[name] for name in kept}
        for field in self.fields.values():
            field.required = True


class _LisbonTimeField(forms.DateTimeField):
    def to_python(self, value: Any) -> Any:
        with timezone.override(LISBON):
            moment = super().to_python(value)
        if moment and moment.date() not in ALL_DAYS:
            raise forms.ValidationError(self.error_messages["invalid"])
        return moment


class StoreForm(forms.Form):
    published_at = _LisbonTimeField(
        label=_("When did the market publish this file?"),
        help_text=_("Lisbon time, which is one hour behind Madrid’s."),
        widget=forms.TextInput({"type": "datetime-local"}),
    )

    def __init__(self, *args: Any, reference: bool) -> None:
        super().__init__(*args)
        if not reference:
            del self.fields["published_at"]
