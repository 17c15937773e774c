from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from tenders.fields.numbers import NumberField
from tenders.reserves.rules.eligibility import DECLARED, GenerationTest, Requirement
from tenders.reserves.units.fields import RowsForm

REQUIREMENTS = {
    Requirement.CONTRACT: _("Has a system-services contract"),
    Requirement.GUARANTEE: _("Has given any guarantee that is due"),
    Requirement.VOLTAGE: _("Is connected at medium voltage or above"),
    Requirement.RELAY: _("Has an under-frequency relay"),
    Requirement.TELEMETRY: _("Has real-time metering and a working SCADA link"),
    Requirement.NOT_ESSENTIAL: _("Provides no essential service"),
    Requirement.NO_DEBT: _("Owes no overdue debt to the transmission operator"),
    Requirement.POWER: _("Reaches the minimum power"),
    Requirement.GENERATION_TEST: _("Kept up its generation in the test"),
}


class QuarterForm(forms.Form):
    generation = NumberField(places=3, label=_("Generation (MW)"))
    consumption = NumberField(places=3, label=_("Consumption (MW)"))


class AssessmentForm(RowsForm):
    """Its rows are the generation test: the reference, and then the four quarter-hours."""

    row, legend, shown = QuarterForm, _("Generation test, quarter-hour %(number)s"), 5
    year = forms.IntegerField(
        label=_("Measuring year, ending on 31 May of"), min_value=2001, max_value=2099
    )
    energy_mwh = NumberField(places=3, label=_("Energy consumed, adjusted for losses (MWh)"))
    is_forecast = forms.BooleanField(label=_("It is a new site's forecast"), required=False)
    generates = forms.ChoiceField(
        label=_("Does the site generate?"),
        required=False,
        choices=[("", _("No")), ("own", _("Self-generation")), ("chp", _("Cogeneration"))],
        help_text=_("Only a site that generates fills in the test below."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, count=5, **options)
        checks = {
            one.value: forms.BooleanField(label=REQUIREMENTS[one], required=False)
            for one in DECLARED
        }
        self.fields = checks | self.fields
        for number, row in enumerate(self.rows):
            row.legend = self.legend % {"number": number}
        self.rows[0].legend = _("Reference: the third quarter of the hour before the test")

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        rows, generates = data.pop("rows"), data.pop("generates", "")
        if len(rows) != (5 if generates else 0):
            raise forms.ValidationError(
                _("A site that generates needs all five rows of the test, and any other none.")
            )
        data["met"] = [one for one in DECLARED if data.pop(one, False)]
        if generates:
            made, used = ([row[name] for row in rows] for name in ("generation", "consumption"))
            data["test"] = GenerationTest(generates == "chp", made[0], made[1:], used[0], used[1:])
        return data
