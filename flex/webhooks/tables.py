import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.jobs.outgoing import State
from flex.notifications.tables import ProblemColumn
from flex.web.columns import NumberColumn, TimeColumn
from flex.web.lists import ChoiceFilter, DayFilter


class DeliveryTable(tables.Table):
    created_at = TimeColumn(_("Queued on"), linkify=("flex:webhook_delivery", [tables.A("pk")]))
    provider = tables.Column(_("Provider"), accessor="endpoint__provider__name")
    host = tables.Column(_("Endpoint"), accessor="endpoint__host", order_by="endpoint__url")
    event = tables.Column(_("Event"))
    state = tables.Column(_("Status"))
    attempts = NumberColumn(_("Attempts"))
    due_at = TimeColumn(_("Next attempt"))
    error = ProblemColumn(_("Last problem"), orderable=False)


class DeliveryFilter(django_filters.FilterSet):
    event = django_filters.CharFilter(lookup_expr="icontains", label=_("Event"))
    state = ChoiceFilter(choices=State.choices, label=_("Status"))
    since = DayFilter("created_at", "date__gte", label=_("Queued since"))
