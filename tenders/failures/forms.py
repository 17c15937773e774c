from django import forms
from django.utils.translation import gettext_lazy as _

from flex.web.forms import DayInput
from tenders.failures.models import Measure

MOST_CHARACTERS = 10_000


class MeasureForm(forms.Form):
    kind = forms.ChoiceField(label=_("Measure"), choices=Measure.Kind.choices)
    due_on = forms.DateField(label=_("Last day to respond"), widget=DayInput)
    detail = forms.CharField(
        label=_("What you ask for"),
        required=False,
        max_length=MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 3}),
    )


class ResponseForm(forms.Form):
    response = forms.CharField(
        label=_("Your response"),
        help_text=_("It cannot be changed once it is sent."),
        max_length=MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 8}),
    )


class ClosingForm(forms.Form):
    conclusion = forms.CharField(
        label=_("Conclusion"),
        help_text=_("Both the provider and the operator see it."),
        max_length=MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 4}),
    )
