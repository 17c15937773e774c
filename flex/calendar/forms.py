from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from flex.calendar.queries import calendar
from flex.calendar.rules import FIRST_DAY, LAST_DAY, ONE_DAY, national_holidays
from flex.web.forms import DayInput


class DatedChangeForm(forms.Form):
    """A change to the market from a day. One that reaches into the past must be meant."""

    day = forms.DateField(
        widget=DayInput,
        validators=[MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY - ONE_DAY)],
    )
    backdated = forms.BooleanField(
        label=_("Apply it to a day that has already begun"), required=False
    )

    def __init__(self, *args: Any, today: date, **options: Any) -> None:
        super().__init__(*args, **options)
        self.today = today
        self.fields["backdated"] = self.fields.pop("backdated")

    def clean(self) -> None:
        day = self.cleaned_data.get("day")
        if day and day <= self.today and not self.cleaned_data.get("backdated"):
            warning = _(
                "That day has already begun, so payments already computed may change. "
                "Tick this box if you mean it."
            )
            self.add_error("backdated", warning)


class HolidayForm(DatedChangeForm):
    name = forms.CharField(label=_("Name of the holiday"), max_length=100)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["day"].label = _("Day")

    def clean_day(self) -> date:
        day = self.cleaned_data["day"]
        if day in national_holidays(day.year) or day in calendar().extra_holidays:
            raise forms.ValidationError(_("That day is already a holiday."))
        return day
