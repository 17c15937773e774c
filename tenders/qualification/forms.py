from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import FIRST_DAY, LAST_DAY, Period, quarters_at_clock
from flex.web.forms import DayInput
from tenders.contracts.signing.forms import ResponseField, TextField
from tenders.qualification.rules import LONGEST_TEST_QUARTERS


class ScheduleForm(forms.Form):
    day = forms.DateField(label=_("Day"), widget=DayInput)
    start = forms.TimeField(
        label=_("Start"), widget=forms.TimeInput({"type": "time", "step": 900}, format="%H:%M")
    )
    minutes = forms.IntegerField(
        label=_("Agreed duration (minutes)"),
        min_value=15,
        max_value=15 * LONGEST_TEST_QUARTERS,
        step_size=15,
    )
    response_minutes = ResponseField()
    on_site = forms.BooleanField(label=_("Staff will attend on site"), required=False)

    def __init__(self, *args: Any, sets_response: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        if not sets_response:
            del self.fields["response_minutes"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        day, minutes = data.pop("day"), data.pop("minutes")
        clock: time = data.pop("start")
        if not FIRST_DAY <= day <= LAST_DAY:
            raise forms.ValidationError({"day": _("Dates must lie in the years 2000 to 2099.")})
        if clock.minute % 15 or clock.second:
            error = _("Times must fall on a quarter-hour: :00, :15, :30 or :45.")
            raise forms.ValidationError({"start": error})
        starts = quarters_at_clock(day, 60 * clock.hour + clock.minute)
        if len(starts) != 1:
            error = _("The clocks change at that hour. Choose another.")
            raise forms.ValidationError({"start": error})
        return data | {"period": Period(starts[0], starts[0] + minutes // 15)}


class DayForm(forms.Form):
    day = forms.DateField(label=_("Last day to pass a test"), widget=DayInput)


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("The provider can read it."))
