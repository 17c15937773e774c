import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from flex.providers.models import Provider
from flex.web.columns import DayColumn, TimeColumn
from flex.web.lists import ChoiceFilter


class ProviderTable(tables.Table):
    name = tables.Column(_("Provider"), linkify=("flex:provider", [tables.A("pk")]))
    nif = tables.Column("NIF")
    status = tables.Column(_("Status"))
    locality = tables.Column(_("Town"))
    applied_at = TimeColumn(_("Applied on"))
    due = DayColumn(_("Decision due"))


class ProviderFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(method="matching", label=_("Name or NIF"))
    status = ChoiceFilter(choices=Provider.Status.choices, label=_("Status"))

    def matching(self, rows: QuerySet[Provider], name: str, text: str) -> QuerySet[Provider]:
        return rows.filter(Q(name__icontains=text) | Q(nif__contains="".join(text.split())))
