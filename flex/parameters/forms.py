from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.forms import DatedChangeForm
from flex.parameters.rules import DEFINITIONS
from flex.web import formats
from flex.web.forms import DayInput


class AmendmentForm(DatedChangeForm):
    field_order = ["value", "day", "reason"]
    value = forms.DecimalField()
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("Anyone can read it, on the page of amendments."),
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, *args: Any, name: str, **options: Any) -> None:
        super().__init__(*args, **options)
        least, most = (DEFINITIONS[name].metadata[end] for end in ("least", "most"))
        limits = {"least": formats.number(least), "most": formats.number(most)}
        self.fields["day"].label = _("Applies from")
        self.fields["value"] = forms.DecimalField(
            label=_("New value"),
            help_text=gettext("From %(least)s to %(most)s.") % limits,
            min_value=least,
            max_value=most,
            decimal_places=0 if DEFINITIONS[name].type is int else 2,
        )


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Words to find"), max_length=200, required=False)
    day = forms.DateField(label=_("Values in force on"), widget=DayInput, required=False)
