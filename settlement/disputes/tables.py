import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.web.columns import EurosColumn, TimeColumn
from flex.web.lists import ChoiceFilter
from settlement.disputes.models import Dispute
from settlement.statements.kinds import kind_of
from settlement.statements.layout import full_name_of
from settlement.statements.models import Line


class DisputeTable(tables.Table):
    pk = tables.Column(_("Dispute"), linkify=True)
    status = tables.Column(_("Status"))
    provider = tables.Column(_("Provider"), accessor="line__statement__provider_details__name")
    statement = tables.Column(_("Statement"), accessor="line__statement__number")
    line = tables.Column(_("Item"), order_by="line__unit")
    cents = EurosColumn(_("Amount on the statement"), accessor="line__after_cents")
    opened_at = TimeColumn(_("Opened"))

    def render_pk(self, record: Dispute) -> str:
        return str(record)

    def render_line(self, value: Line) -> str:
        return full_name_of(kind_of(value.statement.kind), value)


class DisputeFilter(django_filters.FilterSet):
    status = ChoiceFilter(label=_("Status"), choices=Dispute.Status.choices)
    unit = django_filters.CharFilter("line__unit", "icontains", label=_("Unit"))
