from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.access.people import label_of
from flex.privacy.models import DataRequest
from flex.web.columns import DayColumn, TimeColumn
from flex.web.lists import ChoiceFilter


class RequestTable(tables.Table):
    requested_at = TimeColumn(_("Requested on"), linkify=("flex:data-request", [tables.A("pk")]))
    kind = tables.Column(_("Right exercised"))
    status = tables.Column(_("Status"))
    user = tables.Column(_("Person"))
    due = DayColumn(_("Decision due"))

    def render_user(self, value: Any) -> str:
        return label_of(value)


class RequestFilter(django_filters.FilterSet):
    status = ChoiceFilter(choices=DataRequest.Status.choices, label=_("Status"))
    kind = ChoiceFilter(choices=DataRequest.Kind.choices, label=_("Right exercised"))
