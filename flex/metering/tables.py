from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import NumberColumn, TimeColumn
from flex.web.lists import DayFilter


class ImportTable(tables.Table):
    stored_at = TimeColumn(_("Imported on"))
    source = tables.Column(_("File or source"))
    user = tables.Column(_("Imported by"), empty_values=())
    new = NumberColumn(_("New readings"))
    corrected = NumberColumn(_("Corrected readings"))
    unchanged = NumberColumn(_("Readings already held"))

    def render_user(self, value: Any) -> str:
        if value is None:
            return gettext("The operator’s systems")
        return getattr(value, "email", "") or value.get_username()


class ImportFilter(django_filters.FilterSet):
    source = django_filters.CharFilter(lookup_expr="icontains", label=_("File or source"))
    since = DayFilter("stored_at", "date__gte", label=_("Imported since"))
    until = DayFilter("stored_at", "date__lte", label=_("Imported until"))
