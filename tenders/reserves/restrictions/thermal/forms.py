from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext_lazy as _

from tenders.fields.numbers import NumberField, WholeField, tenths_field
from tenders.fields.times import MomentField, TimesForm
from tenders.reserves.restrictions.models import Stage, ThermalOrder
from tenders.reserves.restrictions.pages import grounds_field
from tenders.reserves.restrictions.queries import THERMAL
from tenders.reserves.restrictions.thermal.orders import STAGES
from tenders.reserves.units.models import ReserveUnit


class CentsField(WholeField):
    """Takes larger amounts than a price or a power."""

    def to_python(self, value: Any) -> int | None:
        euros = NumberField.to_python(self, value)
        return None if euros is None else int(euros * 100)


class TermsForm(forms.Form):
    fixed_cents = CentsField(places=2, label=_("Fixed term (€)"))
    variable_cents = WholeField(places=2, label=_("Variable term (€/MWh)"))
    synchronise_minutes = forms.IntegerField(label=_("Minutes to synchronise"), min_value=0)
    to_minimum_minutes = forms.IntegerField(
        label=_("Minutes from there to technical minimum"), min_value=0
    )


class WindowForm(TimesForm):
    opens_at = MomentField(step_minutes=1, label=_("Start"))
    closes_at = MomentField(step_minutes=1, label=_("End"))


class OrderForm(TimesForm):
    key = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    unit = forms.ModelChoiceField(
        ReserveUnit.objects.filter(retired_at=None, technology__in=THERMAL).order_by("code"),
        label=_("Unit"),
    )
    kind = forms.ChoiceField(label=_("Kind"), choices=ThermalOrder.Kind.choices)
    stage = forms.ChoiceField(
        label=_("Stage"), choices=[(one.value, one.label) for one in STAGES], initial=Stage.PDVD
    )
    starts_at = MomentField(
        label=_("Start"), help_text=_("When the unit must be at this power, after any ramp.")
    )
    ends_at = MomentField(label=_("End"))
    tenths = tenths_field(_("Power (MW)"))
    grounds = grounds_field()
