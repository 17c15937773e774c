import re
from dataclasses import fields
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from flex.providers.models import Provider
from tenders.fields.numbers import tenths_field
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.operations import Details


class UnitForm(forms.Form):
    provider = forms.ModelChoiceField(
        Provider.objects.filter(status=Provider.Status.APPROVED).order_by("name"),
        label=_("Provider"),
    )
    code = forms.CharField(label=_("Code"), max_length=40)
    activity = forms.ChoiceField(label=_("Activity"), choices=ReserveUnit.Activity)
    name = forms.CharField(label=_("Name"), max_length=200, required=False)
    technology = forms.ChoiceField(label=_("Technology"), choices=ReserveUnit.Technology)
    cpes = forms.CharField(
        label=_("CPEs of its assets"),
        help_text=_("One on each line. They must be registered by the same provider."),
        widget=forms.Textarea({"rows": 3}),
        max_length=25_000,
        required=False,
    )
    min_tenths = tenths_field(_("Least power (MW)"), initial=0)
    max_tenths = tenths_field(_("Greatest power (MW)"))
    band_limit_tenths = tenths_field(_("Most secondary band (MW)"), required=False)
    balance_area = forms.CharField(label=_("Balance area"), max_length=40, required=False)
    obliged = forms.BooleanField(label=_("Must offer all its headroom"), required=False)
    in_pool = forms.BooleanField(label=_("In the retailers' joint imbalance"), required=False)
    on_distribution = forms.BooleanField(label=_("On this operator's network"), required=False)

    def __init__(self, *args: Any, unit: ReserveUnit | None = None) -> None:
        super().__init__(*args)
        if unit:
            cpes = "\n".join(unit.assets.order_by("cpe").values_list("cpe", flat=True))
            self.initial = {**vars(unit), "cpes": cpes}
            for name in ("provider", "code", "activity"):
                del self.fields[name]

    def clean_cpes(self) -> list[str]:
        lines = re.split(r"[\n,;]|(?=PT)", self.cleaned_data["cpes"].upper())
        return [cpe for line in lines if (cpe := "".join(line.split()))]

    @property
    def details(self) -> Details:
        return Details(**{one.name: self.cleaned_data[one.name] for one in fields(Details)})
