from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.web import formats
from flex.web.columns import EurosColumn, KiloColumn, NumberColumn, TimeColumn
from flex.web.lists import ChoiceFilter
from tenders.awards.lines import Line
from tenders.awards.models import OUTCOMES, RankedBid
from tenders.awards.queries import Stage

_UNBROKEN = {"td": {"class": "text-nowrap"}}


class _Lots(tables.Table):
    zone = tables.Column(_("Zone"), accessor="zone__name")
    tender = tables.Column(_("Tender"), accessor="tender__title")
    bid_count = NumberColumn(_("Bids"))
    required_w = KiloColumn(_("Required (kW)"), places=None)
    awarded_w = KiloColumn(_("Awarded (kW)"), places=None)
    stage = tables.Column(_("Stage"))

    def render_stage(self, value: str) -> str:
        return str(Stage(value).label)


class ClosedLotTable(_Lots):
    zone = tables.Column(
        _("Zone"), accessor="zone__name", linkify=("tenders:merit-order", [tables.A("pk")])
    )
    deadline = TimeColumn(_("Deadline"), accessor="tender__deadline")


class RankedLotTable(_Lots):
    zone = tables.Column(
        _("Zone"), accessor="zone__name", linkify=("tenders:ranking", [tables.A("pk")])
    )
    published_at = TimeColumn(_("Published on"), accessor="ranking__published_at")


class LotFilter(django_filters.FilterSet):
    zone = django_filters.CharFilter("zone__name", "icontains", label=_("Zone"))
    tender = django_filters.CharFilter("tender__title", "icontains", label=_("Tender"))


class ClosedLotFilter(LotFilter):
    stage = ChoiceFilter(choices=Stage.choices, label=_("Stage"))


class _Bids(tables.Table):
    position = NumberColumn(_("Place"))
    code = tables.Column(_("Bid"), accessor="bid__code", attrs=_UNBROKEN)
    provider = tables.Column(_("Provider"), accessor="bid__provider__name")
    planned = tables.Column(_("Assets"), accessor="bid__planned")
    power_w = KiloColumn(_("Offered (kW)"), accessor="bid__power_w", places=None)
    total_cents = EurosColumn(_("Total bid (€/MW a year)"))
    awarded_w = KiloColumn(_("Awarded (kW)"), places=None)
    outcome = tables.Column(_("Result"))

    def render_planned(self, value: bool) -> str:
        return str(_("Some planned") if value else _("All existing"))

    def value_outcome(self, record: Line | RankedBid) -> str:
        return str(OUTCOMES[record.outcome])


class RankingTable(_Bids):
    """What is public: no price, no asset, and no name of a provider that was not selected."""

    provider = tables.Column(_("Provider"), accessor="provider_name")

    def render_outcome(self, record: RankedBid) -> str:
        return self.value_outcome(record)


class RankingFilter(django_filters.FilterSet):
    bid = django_filters.CharFilter("bid__code", "icontains", label=_("Bid"))
    outcome = ChoiceFilter(choices=list(OUTCOMES.items()), label=_("Result"))


class PriceColumn(NumberColumn):
    def render(self, value: Any) -> str:
        return formats.price(value)


class MeritTable(_Bids):
    """On the page, the provider and the kind of assets share the bid's cell. Exports part them."""

    code = tables.TemplateColumn(
        template_name="tenders/awards/bid.html", verbose_name=_("Bid"), accessor="bid__code"
    )
    provider = tables.Column(_("Provider"), accessor="bid__provider__name", visible=False)
    planned = tables.Column(_("Assets"), accessor="bid__planned", visible=False)
    availability_price = PriceColumn(_("Availability (€/MW/h)"), accessor="bid__availability_price")
    utilisation_price = PriceColumn(_("Utilisation (€/MWh)"), accessor="bid__utilisation_price")
    outcome = tables.TemplateColumn(
        template_name="tenders/awards/outcome.html",
        verbose_name=_("Result"),
    )

    def value_code(self, record: Line) -> str:
        return record.bid.code

    class Meta:
        sequence = (
            "...",
            "availability_price",
            "utilisation_price",
            "total_cents",
            "awarded_w",
            "outcome",
        )
