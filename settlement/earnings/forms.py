from datetime import date
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import ALL_DAYS, Days, start_of
from flex.providers.models import Provider
from flex.web.lists import ChoiceFilter, DayFilter
from settlement.earnings.months import MonthConverter, month_name
from settlement.explanation.wording import FLAG_TITLES
from settlement.payments.rules.outcomes import Status

STATUSES = {
    Status.SETTLED.value: _("Settled"),
    Status.PENDING.value: _("Pending"),
    Status.DECLINED.value: _("Declined"),
}


class EarningsForm(forms.Form):
    provider = forms.ModelChoiceField(
        Provider.objects.order_by("name"),
        label=_("Provider"),
        empty_label=_("All providers"),
        required=False,
    )
    month = forms.TypedChoiceField(
        label=_("Month"), coerce=MonthConverter().to_python, empty_value=None, required=False
    )

    def __init__(self, data: dict[str, str], *, months: list[date], for_staff: bool) -> None:
        super().__init__(data)
        choices = [(f"{month:%Y-%m}", month_name(month)) for month in reversed(months)]
        self.fields["month"].choices = choices  # type: ignore[attr-defined]
        if not for_staff:
            del self.fields["provider"]


class InstructionFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("contract__code", "icontains", label=_("Unit"))
    provider = django_filters.ModelChoiceFilter(
        "contract__provider",
        queryset=Provider.objects.order_by("name"),
        label=_("Provider"),
        empty_label=_("All providers"),
    )
    since = DayFilter(label=_("First day"), method="on_days")
    until = DayFilter(label=_("Last day"), method="on_days")
    status = ChoiceFilter(label=_("Status"), choices=list(STATUSES.items()))
    flag = ChoiceFilter(
        "flags",
        "contains",
        label=_("Notes"),
        choices=[(flag.value, title) for flag, title in FLAG_TITLES.items()],
    )

    def __init__(self, *args: Any, for_staff: bool) -> None:
        super().__init__(*args)
        if not for_staff:
            del self.filters["provider"]

    def on_days(self, rows: QuerySet[Any], name: str, day: date) -> QuerySet[Any]:
        day = min(max(day, ALL_DAYS.first), ALL_DAYS.last)
        period = Days(day, day).period
        if name == "since":
            return rows.filter(start__gte=start_of(period.start))
        return rows.filter(start__lt=start_of(period.end))
