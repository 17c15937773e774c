from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.audit import queries, wording
from flex.audit.models import AuditEntry
from flex.web.columns import TextColumn, TimeColumn
from flex.web.lists import ChoiceFilter, DayFilter


class EntryTable(tables.Table):
    at = TimeColumn(_("Recorded on"))
    what = TextColumn(_("What happened"), empty_values=(), orderable=False)
    user = tables.Column(_("Done by"), empty_values=())
    code = tables.Column(_("Event code"), attrs={"td": {"class": "small text-body-secondary"}})
    subject = tables.Column(
        _("Stored record"),
        empty_values=(),
        order_by=("subject_type", "subject_id"),
        attrs={"td": {"class": "small text-body-secondary"}},
    )

    def render_what(self, record: AuditEntry) -> str:
        return wording.worded(record)

    def render_user(self, value: Any) -> str:
        if value is None:
            return gettext("The operator’s systems")
        return getattr(value, "email", "") or value.get_username()

    def render_subject(self, record: AuditEntry) -> str:
        return f"{record.subject_type.partition('.')[2]} {record.subject_id}".strip()


class EntryFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(method="search", label=_("Words to find"), max_length=200)
    code = ChoiceFilter(choices=wording.kinds, label=_("Kind of event"))
    person = django_filters.CharFilter(method="by_person", label=_("Done by"), max_length=200)
    since = DayFilter("at", "date__gte", label=_("Recorded since"))
    until = DayFilter("at", "date__lte", label=_("Recorded until"))

    def search(self, entries: QuerySet[AuditEntry], name: str, text: str) -> QuerySet[AuditEntry]:
        return queries.search(entries, text)

    def by_person(
        self, entries: QuerySet[AuditEntry], name: str, text: str
    ) -> QuerySet[AuditEntry]:
        return entries.filter(queries.by_person(text))
