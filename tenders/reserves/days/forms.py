from datetime import date, datetime, time
from decimal import Decimal
from math import ceil
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import ALL_DAYS, LISBON, ONE_DAY
from flex.errors import gettext_noop
from flex.web.forms import DayInput
from tenders.fields.numbers import NumberField, WholeField, tenths_field
from tenders.fields.times import MomentField, TimesForm
from tenders.reserves.days.errors import BadTerms
from tenders.reserves.days.fields import SheetForm, period_label
from tenders.reserves.days.models import MINUTES, MarketDay
from tenders.reserves.days.operations import Terms
from tenders.reserves.days.sheets import read_needs
from tenders.reserves.rules import needs
from tenders.reserves.rules.periods import periods_of

_USUAL_DEADLINES = {"secondary_deadline": time(18, 45), "tertiary_deadline": time(20)}


def _forecast(label: Any) -> NumberField:
    return NumberField(places=1, label=label, required=False)


class DayForm(forms.Form):
    """The first step: which day, and the forecasts that its recommended needs come from."""

    day = forms.DateField(label=_("Market day"), widget=DayInput)
    minutes = forms.TypedChoiceField(label=_("Length of a period"), choices=MINUTES, coerce=int)
    load = _forecast(_("Forecast peak load (MW)"))
    wind = _forecast(_("Forecast wind (MW)"))
    generation = _forecast(_("Largest loss of generation (MW)"))
    pumping = _forecast(_("Largest loss of pumping (MW)"))
    traded = _forecast(_("Load traded in the market (MW)"))
    failures = _forecast(_("Expected loss from successive failures (MW)"))

    def clean_day(self) -> date:
        day = self.cleaned_data["day"]
        if day not in ALL_DAYS:
            raise forms.ValidationError(self.fields["day"].error_messages["invalid"])
        if MarketDay.objects.filter(day=day).exists():
            raise forms.ValidationError(gettext("That market day has already been opened."))
        return day

    def guide(self) -> dict[str, int]:
        """Return the recommended needs in tenths, or none without a forecast of load."""
        if not (load := self.cleaned_data["load"]):
            return {}
        given = {name: value or Decimal(0) for name, value in self.cleaned_data.items()}
        up, down = (
            needs.tertiary_reserve(largest_loss_mw=given[loss], load_mw=load, wind_mw=given["wind"])
            for loss in ("generation", "pumping")
        )
        additional = needs.additional_tertiary(
            forecast_mw=load,
            traded_mw=given["traded"] or load,
            expected_loss_mw=given["failures"],
            upward_mw=up,
        )
        band = needs.secondary_minimum(load)
        figures = {"band": band, "up": up, "down": down, "additional": additional}
        return {name: ceil(mw * 10) for name, mw in figures.items()}

    def suggestions(self) -> dict[str, object]:
        eve = self.cleaned_data["day"] - ONE_DAY
        initial: dict[str, object] = {
            name: datetime.combine(eve, clock, LISBON) for name, clock in _USUAL_DEADLINES.items()
        }
        if guide := self.guide():
            half = -(-guide["band"] // 2)
            initial |= {
                "up": 2 * half,
                "down": half,
                "tertiary_up_tenths": guide["up"] + guide["additional"],
                "tertiary_down_tenths": guide["down"],
            }
        return initial


class TermsForm(TimesForm, SheetForm):
    up = tenths_field(_("Need up, in every period (MW)"), required=False)
    down = tenths_field(_("Need down, in every period (MW)"), required=False)
    min_band_tenths = tenths_field(
        _("Minimum band (MW)"), help_text=_("The least for a unit's first block, up plus down.")
    )
    price_cap_cents = WholeField(places=2, label=_("Price cap (€/MW), if any"), required=False)
    secondary_deadline = MomentField(step_minutes=1, label=_("Deadline for secondary band offers"))
    tertiary_deadline = MomentField(step_minutes=1, label=_("Deadline for tertiary reserve offers"))
    tertiary_up_tenths = tenths_field(_("Upward reserve to hold (MW), if stated"), required=False)
    tertiary_down_tenths = tenths_field(
        _("Downward reserve to hold (MW), if stated"), required=False
    )

    def __init__(self, *args: Any, day: date, minutes: int, **options: Any) -> None:
        super().__init__(*args, **options)
        self.day, self.periods = day, dict(enumerate(periods_of(day, minutes), start=1))
        self.fields["file"].required = False
        for number in self.periods:
            for name, label in (("up", _("Up (MW)")), ("down", _("Down (MW)"))):
                field = self.fields[f"{name}_{number}"] = tenths_field(label, required=False)
                field.widget.attrs["aria-label"] = f"{number}: {label}"

    @staticmethod
    def initial_for(terms: Terms) -> dict[str, Any]:
        """The commonest need goes in the fields for every period, and the others in their own."""
        usual = max(terms.needs, key=terms.needs.count)
        initial = {**vars(terms), "up": usual[0], "down": usual[1]}
        for number, (up, down) in enumerate(terms.needs, start=1):
            if (up, down) != usual:
                initial |= {f"up_{number}": up, f"down_{number}": down}
        return initial

    def grid(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (period_label(number, span), [self[f"up_{number}"], self[f"down_{number}"]])
            for number, span in self.periods.items()
        ]

    def grid_is_used(self) -> bool:
        return any(field.value() for _label, fields in self.grid() for field in fields)

    def terms(self) -> Terms:
        data = self.cleaned_data
        if data["file"]:
            stated = read_needs(self.upload(), self.day, len(self.periods))
        else:
            stated = [(self._need("up", n), self._need("down", n)) for n in self.periods]
        return Terms(needs=stated, **{n: data[n] for n in Terms.__annotations__ if n != "needs"})

    def _need(self, name: str, number: int) -> int:
        for need in (self.cleaned_data[f"{name}_{number}"], self.cleaned_data[name]):
            if need is not None:
                return need
        raise BadTerms(gettext_noop("Give both needs for period %(period)s."), period=number)
