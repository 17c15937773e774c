from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from flex.assets import labels
from flex.assets.models import TECHNOLOGIES, Asset
from flex.providers.models import Provider
from flex.web.columns import KiloColumn
from flex.web.lists import ChoiceFilter


def matching(text: str, path: str = "") -> Q:
    """Match assets by part of their name or CPE. `path` leads from a row to its asset."""
    code = "".join(text.split()).upper()
    lookups = {"name__icontains": text, "cpe__contains": code, "expected_cpe__contains": code}
    return Q(*((path + lookup, value) for lookup, value in lookups.items()), _connector=Q.OR)


def provider_filter(field_name: str) -> django_filters.ModelChoiceFilter:
    providers = Provider.objects.filter(Exists(Asset.objects.filter(provider=OuterRef("pk"))))
    return django_filters.ModelChoiceFilter(
        field_name, queryset=providers.order_by("name"), label=_("Provider"), empty_label=_("All")
    )


class AssetTable(tables.Table):
    name = tables.Column(_("Asset"), linkify=("flex:asset", [tables.A("pk")]), empty_values=())
    provider = tables.Column(_("Provider"), accessor="provider__name")
    stated_cpe = tables.Column("CPE", order_by=("cpe", "expected_cpe"))
    technology = tables.Column(labels.FIELDS["technology"])
    installed_w = KiloColumn(labels.FIELDS["installed_kw"], places=None)
    flexible_w = KiloColumn(labels.FIELDS["flexible_kw"], places=None)
    planned = tables.Column(labels.FIELDS["state"])
    standing = tables.Column(_("Right to the CPE"))

    def render_name(self, record: Asset) -> str:
        return str(record)

    def render_planned(self, value: bool) -> str:
        return str(labels.STATES["planned" if value else "existing"])

    def render_standing(self, value: str) -> str:
        return str(labels.STANDINGS[value])


class SiteFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(method="matching", label=_("Name or CPE"))
    technology = ChoiceFilter(choices=list(TECHNOLOGIES.items()), label=labels.FIELDS["technology"])

    def matching(self, rows: QuerySet[Asset], name: str, text: str) -> QuerySet[Asset]:
        return rows.filter(matching(text))


class AssetFilter(SiteFilter):
    provider = provider_filter("provider")
    state = ChoiceFilter(
        choices=list(labels.STATES.items()), method="in_state", label=labels.FIELDS["state"]
    )
    standing = ChoiceFilter(choices=list(labels.STANDINGS.items()), label=_("Right to the CPE"))

    def __init__(self, *args: Any, for_staff: bool) -> None:
        super().__init__(*args)
        if not for_staff:
            del self.filters["provider"]

    def in_state(self, rows: QuerySet[Asset], name: str, state: str) -> QuerySet[Asset]:
        return rows.filter(planned=state == "planned")
