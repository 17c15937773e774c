from datetime import date
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import ALL_DAYS, Period, start_of
from flex.programmes.models import SOURCES, ProgrammeVersion
from flex.web import formats
from flex.web.columns import KiloColumn, NumberColumn, TimeColumn
from flex.web.lists import ChoiceFilter, DayFilter


class VersionTable(tables.Table):
    start = TimeColumn(_("Start"), linkify=("flex:programme", [tables.A("pk")]))
    end = TimeColumn(_("End"))
    asset = tables.Column(_("Asset"), order_by=("asset__name", "asset__cpe"))
    provider = tables.Column(_("Provider"), "asset__provider__name")
    source = tables.Column(_("Source"))
    received_at = TimeColumn(_("Received or published"))
    resolution_minutes = NumberColumn(_("Period (min)"))
    energy = KiloColumn(_("Energy (kWh)"), "as_series__energy_wh", places=0, orderable=False)

    def value_asset(self, record: ProgrammeVersion) -> str:
        return record.asset.cpe


class ValueTable(tables.Table):
    start = TimeColumn(_("Start"), orderable=False)
    end = TimeColumn(_("End"), orderable=False)
    watts = KiloColumn(_("Injection (kW)"), orderable=False)

    def render_end(self, value: int) -> str:
        return formats.clock(value)

    def value_end(self, value: int) -> object:
        return formats.lisbon(value)


class VersionFilter(django_filters.FilterSet):
    asset = django_filters.CharFilter(method="named", label=_("Asset or CPE"))
    day = DayFilter(method="covering", label=_("Day"))
    source = ChoiceFilter(choices=list(SOURCES.items()), label=_("Source"))

    def named(self, rows: QuerySet[Any], name: str, text: str) -> QuerySet[Any]:
        return rows.filter(Q(asset__name__icontains=text) | Q(asset__cpe__icontains=text))

    def covering(self, rows: QuerySet[Any], name: str, day: date) -> QuerySet[Any]:
        if day not in ALL_DAYS:
            return rows.none()
        period = Period.of_day(day)
        return rows.filter(end__gt=start_of(period.start), start__lt=start_of(period.end))
