from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from flex.web.columns import KiloColumn, TimeColumn
from flex.zones.models import Zone
from tenders.auctions.models import Tender
from tenders.auctions.wording import stage_of


class TenderTable(tables.Table):
    title = tables.Column(_("Tender"), linkify=("tenders:tender", [tables.A("pk")]))
    stage = tables.Column(_("Stage"), accessor="pk", orderable=False)
    deadline = TimeColumn(_("Deadline for bids"))
    zones = tables.Column(_("Zones"), accessor="pk", orderable=False)
    sought_w = KiloColumn(_("Power required (kW)"), places=None)

    def render_stage(self, record: Tender) -> str:
        return stage_of(record, timezone.now())

    def render_zones(self, record: Tender) -> str:
        return Truncator(self.value_zones(record)).chars(80)

    def value_zones(self, record: Tender) -> str:
        return ", ".join(sorted(lot.zone.name for lot in record.lots.all()))


class TenderFilter(django_filters.FilterSet):
    zone = django_filters.ModelChoiceFilter(
        label=_("Zone"), empty_label=_("All"), method="in_zone", queryset=Zone.objects.none()
    )

    def __init__(self, *args: Any, zones: QuerySet[Zone], **options: Any) -> None:
        super().__init__(*args, **options)
        self.filters["zone"].queryset = zones

    def in_zone(self, tenders: QuerySet[Tender], name: str, zone: Zone) -> QuerySet[Tender]:
        return tenders.filter(pk__in=zone.lots.values("tender"))
