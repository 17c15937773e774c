from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import LAST_DAY, Days
from flex.web.forms import DayInput

MAX_REASON_LENGTH = 1000


class DecisionForm(forms.Form):
    """Confirms for some days, or refuses with a reason, as the button that was pressed says."""

    first_day = forms.DateField(
        label=_("First day of the right"),
        widget=DayInput,
        required=False,
        help_text=_("The provider sees no reading from before it, not even in a baseline."),
    )
    last_day = forms.DateField(
        label=_("Last day of the right"),
        widget=DayInput,
        required=False,
        help_text=_("Leave this empty if it has no end."),
    )
    reason = forms.CharField(
        label=_("Reason for refusing"), required=False, max_length=MAX_REASON_LENGTH
    )

    @property
    def refuses(self) -> bool:
        return self.data.get("decision") == "refuse"

    @property
    def days(self) -> Days:
        return Days(self.cleaned_data["first_day"], self.cleaned_data["last_day"] or LAST_DAY)

    def clean(self) -> None:
        needed = "reason" if self.refuses else "first_day"
        if not self.cleaned_data.get(needed) and needed not in self.errors:
            self.add_error(needed, self.fields[needed].error_messages["required"])


class _Ids(forms.TypedMultipleChoiceField):
    def valid_value(self, value: str) -> bool:
        return value.isascii() and value.isdigit() and len(value) < 10


class BulkDecisionForm(DecisionForm):
    claims = _Ids(coerce=int, required=False)
    scope = forms.ChoiceField(label=_("Apply to"), widget=forms.RadioSelect, initial="ticked")
    newest = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**31 - 1)
    """The last claim that the page knew of, so that none is decided unseen."""

    def __init__(self, data: Any, *, waiting: int, newest: int) -> None:
        super().__init__(data, initial={"newest": newest})
        everything = _("All waiting claims that match the filters: %(count)s") % {"count": waiting}
        choices = [("ticked", _("The ticked claims")), ("all", everything)]
        self.fields["scope"].choices = choices  # type: ignore[attr-defined]


class EndForm(forms.Form):
    last_day = forms.DateField(
        label=_("Last day of the right"),
        widget=DayInput,
        help_text=_("A day before its first annuls the right."),
    )
    reason = forms.CharField(label=_("Reason"), max_length=MAX_REASON_LENGTH)
