from decimal import Decimal
from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.web.columns import KiloColumn, NumberColumn, TimeColumn
from flex.web.lists import ChoiceFilter
from tenders.auctions.models import Lot
from tenders.auctions.queries import published, zones_of
from tenders.bids.models import Bid
from tenders.bids.queries import total_of
from tenders.bids.wording import exact_number


class BidTable(tables.Table):
    code = tables.Column(
        _("Bid"), linkify=("tenders:bid", [tables.A("pk")]), attrs={"td": {"class": "text-nowrap"}}
    )
    tender = tables.Column(_("Tender"), accessor="lot__tender__title")
    zone = tables.Column(_("Zone"), accessor="lot__zone__name")
    status = tables.Column(_("Stage"))
    submitted_at = TimeColumn(_("Received at"))
    power_w = KiloColumn(_("Power (kW)"), places=None)
    availability_price = NumberColumn(_("Availability price (€/MW/h)"))
    utilisation_price = NumberColumn(_("Utilisation price (€/MWh)"))
    total = NumberColumn(_("Total bid (€/MW a year)"), accessor="pk", orderable=False)

    def render_status(self, record: Bid) -> Any:
        if record.status == Bid.Status.SUBMITTED and record.lot.cancelled_at:
            return _("Zone cancelled")
        if not hasattr(record, "ranked"):  # Until the ranking is published, an award is secret.
            return record.get_status_display()
        if hasattr(record, "award"):
            return _("Award ended") if record.award.ended_at else _("Selected")
        return record.ranked.get_outcome_display()

    def render_total(self, record: Bid) -> str:
        return exact_number(self.value_total(record))

    def value_total(self, record: Bid) -> Decimal:
        return total_of(record.lot, record).normalize()


class BidFilter(django_filters.FilterSet):
    tender = django_filters.ModelChoiceFilter(
        "lot__tender",
        label=_("Tender"),
        empty_label=_("All"),
        queryset=lambda request: published().order_by("-deadline"),
    )
    zone = django_filters.ModelChoiceFilter(
        "lot__zone",
        label=_("Zone"),
        empty_label=_("All"),
        queryset=lambda request: zones_of(Lot.objects.filter(tender__in=published())),
    )
    status = ChoiceFilter(label=_("Stage"), choices=Bid.Status.choices)
