from typing import Any

import django_filters
import django_tables2 as tables
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.queries import calendar
from flex.calendar.rules import ALL_DAYS, Period, start_of
from flex.parameters.queries import parameters
from flex.web import formats
from flex.web.columns import KiloColumn, TimeColumn
from flex.web.lists import ChoiceFilter, DayFilter
from tenders.dispatch.models import KINDS, STATUSES, AvailabilityNotice, Unavailability


class SpanFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("contract__code", "icontains", label=_("Unit"))
    since = DayFilter(method="on_days", label=_("From"))
    until = DayFilter(method="on_days", label=_("To"))

    def on_days(self, rows: Any, name: str, value: Any) -> Any:
        day = Period.of_day(min(max(value, ALL_DAYS.first), ALL_DAYS.last))
        if name == "since":
            return rows.filter(end__gt=start_of(day.start))
        return rows.filter(start__lt=start_of(day.end))


class InstructionFilter(SpanFilter):
    status = ChoiceFilter("stage", label=_("Status"), choices=list(STATUSES.items()))
    kind = ChoiceFilter(label=_("Kind"), choices=list(KINDS.items()))


class InstructionTable(tables.Table):
    code = tables.Column(
        _("Instruction"),
        linkify=("tenders:instruction", [tables.A("pk")]),
        attrs={"td": {"class": "text-nowrap"}},
    )
    stage = tables.Column(_("Status"))
    start = TimeColumn(_("Start"))
    end = TimeColumn(_("End"))
    power_w = KiloColumn(_("First asked (kW)"), places=None)
    unit = tables.Column(_("Unit"), accessor="contract__code")
    provider = tables.Column(_("Provider"), accessor="contract__provider__name")
    kind = tables.Column(_("Kind"))

    def render_stage(self, value: str) -> str:
        context = {"status": value, "label": STATUSES[value]}
        return render_to_string("tenders/dispatch/status.html", context)

    def value_stage(self, value: str) -> str:
        return str(STATUSES[value])


class NoticeTable(tables.Table):
    unit = tables.Column(_("Unit"), accessor="contract__code")
    start = TimeColumn(_("Start"))
    end = TimeColumn(_("End"))
    issued_at = TimeColumn(_("Issued"))
    late = tables.Column(_("Too late to be paid"), empty_values=(), orderable=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._rules = calendar(), parameters()

    def render_late(self, record: AvailabilityNotice) -> str:
        days = record.as_notice().late_days(record.contract.as_service(), *self._rules)
        return ", ".join(map(formats.day, days)) or formats.NOTHING


class UnavailabilityTable(tables.Table):
    unit = tables.Column(_("Unit"), accessor="contract__code")
    start = TimeColumn(_("Start"))
    end = TimeColumn(_("End"))
    reason = tables.Column(_("Reason"))
    declared = tables.Column(_("Recorded by"))
    withdraw = tables.Column(
        _("Action"), empty_values=(), orderable=False, exclude_from_export=True
    )
    viewer_is_staff = False

    def render_declared(self, value: bool) -> str:
        return gettext("The provider") if value else gettext("The operator")

    def render_withdraw(self, record: Unavailability) -> str:
        if not (self.viewer_is_staff or (record.declared and record.end > timezone.now())):
            return ""
        url = reverse("tenders:unavailability-withdraw", args=[record.pk])
        return format_html('<a href="{}">{}</a>', url, gettext("Withdraw"))


class StaffUnavailabilityTable(UnavailabilityTable):
    viewer_is_staff = True
