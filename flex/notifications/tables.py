from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.jobs.outgoing import State
from flex.notifications.packing import unpack
from flex.web.columns import NumberColumn, TextColumn, TimeColumn
from flex.web.lists import ChoiceFilter


class ProblemColumn(tables.Column):
    def render(self, value: dict[str, Any]) -> str:
        return unpack(value)


class EmailTable(tables.Table):
    created_at = TimeColumn(_("Queued on"))
    subject_text = TextColumn(
        _("Subject"), orderable=False, linkify=("flex:outbox_email", [tables.A("pk")])
    )
    address = tables.Column(_("Recipient"), attrs={"td": {"class": "small"}})
    state = tables.Column(_("Status"))
    attempts = NumberColumn(_("Attempts"))
    due_at = TimeColumn(_("Next attempt"))
    error = ProblemColumn(_("Last problem"), orderable=False)


class EmailFilter(django_filters.FilterSet):
    address = django_filters.CharFilter(lookup_expr="icontains", label=_("Recipient"))
    state = ChoiceFilter(choices=State.choices, label=_("Status"))
