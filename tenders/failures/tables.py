import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.web.columns import DayColumn, TimeColumn
from flex.web.lists import ChoiceFilter
from tenders.dispatch.tables import SpanFilter
from tenders.failures.models import Failure


class FailureFilter(SpanFilter):
    state = ChoiceFilter(label=_("Status"), choices=Failure.State.choices)
    cause = ChoiceFilter(label=_("Failure"), choices=Failure.Cause.choices)


class FailureTable(tables.Table):
    id = tables.Column(_("Case"), linkify=("tenders:failure", [tables.A("pk")]))
    cause = tables.Column(_("Failure"))
    unit = tables.Column(_("Unit"), accessor="contract__code")
    provider = tables.Column(_("Provider"), accessor="contract__provider__name")
    start = TimeColumn(_("Start"))
    state = tables.Column(_("Status"))
    due_on = DayColumn(_("Response due"))

    def render_id(self, record: Failure) -> str:
        return str(record)
