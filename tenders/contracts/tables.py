import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import day_at
from flex.web.columns import DayColumn, KiloColumn
from flex.web.lists import ChoiceFilter
from tenders.contracts.models import PRODUCTS, Contract

_ENDED = "ended"
"""Shown, but not stored: a contract stays in force after its last day, so that it is still paid."""
_LABELS = {**dict(Contract.Status.choices), _ENDED: _("Service ended")}
_COLOURS: dict[str, str] = {
    Contract.Status.PREPARING: "info",
    Contract.Status.IN_FORCE: "success",
    _ENDED: "secondary",
    Contract.Status.VOID: "secondary",
}


def _shown_status(contract: Contract) -> str:
    is_over = contract.last_day < day_at(timezone.now())
    return _ENDED if contract.status == Contract.Status.IN_FORCE and is_over else contract.status


def status_badge(contract: Contract) -> str:
    status = _shown_status(contract)
    return format_html(
        '<span class="badge text-bg-{}">{}</span>', _COLOURS[status], _LABELS[status]
    )


class ContractTable(tables.Table):
    code = tables.Column(
        _("Unit"),
        linkify=("tenders:contract", [tables.A("pk")]),
        attrs={"a": {"class": "text-nowrap"}},
    )
    status = tables.Column(_("Status"))
    provider = tables.Column(_("Provider"), accessor="provider__name")
    zone = tables.Column(_("Zone"), accessor="zone__name")
    product = tables.Column(_("Product"))
    flexible_w = KiloColumn(_("Power (kW)"), places=None)
    first_day = DayColumn(_("First day"))
    last_day = DayColumn(_("Last day"))

    def render_status(self, record: Contract) -> str:
        return status_badge(record)

    def value_status(self, record: Contract) -> str:
        return str(_LABELS[_shown_status(record)])


class ContractFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(method="matching", label=_("Unit, provider or zone"))
    status = ChoiceFilter(choices=list(_LABELS.items()), method="shown_as", label=_("Status"))
    product = ChoiceFilter(choices=list(PRODUCTS.items()), label=_("Product"))

    def shown_as(self, rows: QuerySet[Contract], name: str, status: str) -> QuerySet[Contract]:
        ended = Q(status=Contract.Status.IN_FORCE, last_day__lt=day_at(timezone.now()))
        return rows.filter(ended) if status == _ENDED else rows.filter(~ended, status=status)

    def matching(self, rows: QuerySet[Contract], name: str, text: str) -> QuerySet[Contract]:
        return rows.filter(
            Q(code__icontains=text)
            | Q(provider__name__icontains=text)
            | Q(zone__name__icontains=text)
        )


class AssetTable(tables.Table):
    name = tables.Column(_("Asset"))
    cpe = tables.Column("CPE")
    technology = tables.Column(_("Technology"))
    installed_w = KiloColumn(_("Installed power (kW)"), places=None)
