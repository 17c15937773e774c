from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from flex.assets.models import Asset
from flex.calendar.rules import FIRST_DAY, LAST_DAY, Days
from flex.web.forms import DayInput
from flex.web.lists import ChoiceFilter
from settlement.explanation.wording import REASONS

MOST_DAYS = 62
_KNOWN_DAYS = [MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY)]


class PendingFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("contract__code", "icontains", label=_("Unit"))
    reason = ChoiceFilter(label=_("Reason"), choices=[(r.value, t) for r, t in REASONS.items()])


class GapsForm(forms.Form):
    since = forms.DateField(label=_("First day"), widget=DayInput, validators=_KNOWN_DAYS)
    until = forms.DateField(label=_("Last day"), widget=DayInput, validators=_KNOWN_DAYS)
    meters = forms.ChoiceField(
        label=_("Meters"),
        required=False,
        choices=[
            ("", _("All")),
            ("contracted", _("Contracted assets")),
            ("neighbours", _("Neighbouring plants")),
        ],
    )
    search = forms.CharField(label=_("CPE or name"), required=False, max_length=200)

    def clean(self) -> dict[str, Any]:
        if {"since", "until"} <= self.cleaned_data.keys() and not 1 <= len(self.days) <= MOST_DAYS:
            refusal = _("Choose a period of 1 to %(most)s days, with its first day first.")
            self.add_error("until", refusal % {"most": MOST_DAYS})
        return self.cleaned_data

    @property
    def days(self) -> Days:
        return Days(self.cleaned_data["since"], self.cleaned_data["until"])

    def narrow(self, assets: QuerySet[Asset]) -> QuerySet[Asset]:
        if meters := self.cleaned_data["meters"]:
            assets = assets.filter(provides_flexibility=meters == "contracted")
        if text := self.cleaned_data["search"]:
            cpe = "".join(text.split())
            assets = assets.filter(Q(cpe__icontains=cpe) | Q(name__icontains=text))
        return assets
