import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.web.columns import NumberColumn


class ZoneTable(tables.Table):
    name = tables.Column(_("Zone"), linkify=("flex:zone", [tables.A("pk")]))
    tenders = NumberColumn(_("Tenders"))


class ZoneFilter(django_filters.FilterSet):
    name = django_filters.CharFilter(lookup_expr="icontains", label=_("Name"))
