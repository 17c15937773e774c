from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Viewer, access_of
from flex.calendar.rules import Days
from flex.providers.models import Provider
from flex.zones import queries as zones
from settlement.earnings.months import MonthConverter
from settlement.reports import queries
from tenders.contracts.models import Contract

USUAL_MONTHS = 12
GROUPINGS = {
    "month": _("Month"),
    "unit": _("Unit"),
    "provider": _("Provider"),
    "zone": _("Zone"),
    "unit-month": _("Unit and month"),
}


def _one_or_all(label: Any) -> "forms.ModelChoiceField[Any]":
    return forms.ModelChoiceField(None, label=label, empty_label=_("All"), required=False)


class ReportForm(forms.Form):
    unit = _one_or_all(_("Unit"))
    provider = _one_or_all(_("Provider"))
    zone = _one_or_all(_("Zone"))
    since = forms.TypedChoiceField(label=_("First month"), coerce=MonthConverter().to_python)
    until = forms.TypedChoiceField(label=_("Last month"), coerce=MonthConverter().to_python)
    by = forms.ChoiceField(label=_("One row for each"), choices=list(GROUPINGS.items()))

    def __init__(self, data: Mapping[str, Any], *, user: Viewer, months: list[date]) -> None:
        usual = {"since": f"{months[-USUAL_MONTHS:][0]:%Y-%m}", "until": f"{months[-1]:%Y-%m}"}
        super().__init__({**usual, "by": "month", **data})
        self.visible = queries.visible_to(user)
        fields: dict[str, Any] = self.fields
        fields["unit"].queryset = self.visible.only("code").order_by("code")
        # Pairs are listed far sooner than models, and there may be thousands.
        units = fields["unit"].queryset.values_list("pk", "code")
        fields["unit"].choices = [("", fields["unit"].empty_label), *units]
        fields["provider"].queryset = Provider.objects.only("name").order_by("name")
        fields["zone"].queryset = zones.visible_to(user).defer("geometry").order_by("name")
        choices = [(f"{month:%Y-%m}", date_format(month, "M Y")) for month in reversed(months)]
        fields["since"].choices = fields["until"].choices = choices
        if not access_of(user).is_staff:
            del fields["provider"]
            fields["by"].choices = [one for one in GROUPINGS.items() if one[0] != "provider"]

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("The last month cannot come before the first."))

    @property
    def days(self) -> Days:
        return Days(self.cleaned_data["since"], Days.month_of(self.cleaned_data["until"]).last)

    @property
    def subjects(self) -> dict[str, Any]:
        """Return what the report is narrowed to, by its lookup from a unit."""
        lookups = {"pk": "unit", "provider": "provider", "zone": "zone"}
        return {key: one for key, name in lookups.items() if (one := self.cleaned_data.get(name))}

    @property
    def units(self) -> QuerySet[Contract]:
        return self.visible.filter(**{key: one.pk for key, one in self.subjects.items()})


class YearForm(forms.Form):
    year = forms.TypedChoiceField(label=_("Year"), coerce=int)

    def __init__(self, data: Mapping[str, Any], *, years: range) -> None:
        super().__init__({"year": years[-1], **data})
        choices = [(year, str(year)) for year in reversed(years)]
        self.fields["year"].choices = choices  # type: ignore[attr-defined]
