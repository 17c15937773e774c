from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.numbers import MAX_WATTS
from tenders.bids.rules import Candidate
from tenders.dispatch.rules import LEAST_POWER_W
from tenders.fields.numbers import KilowattsField

_OUT_OF_RANGE = _("Type a power from 0.004 kW to 2 GW.")


class PowerForm(forms.Form):
    power = KilowattsField(
        label=_("Try another power (kW)"),
        required=False,
        validators=[
            MinValueValidator(LEAST_POWER_W, _OUT_OF_RANGE),
            MaxValueValidator(MAX_WATTS, _OUT_OF_RANGE),
        ],
    )


class AssetsForm(PowerForm):
    asset = forms.TypedChoiceField(label=_("Assets"), coerce=int, required=False, empty_value=None)
    field_order = ["asset", "power"]

    def __init__(self, data: Any, *, candidates: Sequence[Candidate]) -> None:
        super().__init__(data)
        choices = [(one.id, one.name or one.cpe) for one in candidates]
        self.fields["asset"].choices = [("", gettext("All of them together")), *choices]  # type: ignore[attr-defined]
