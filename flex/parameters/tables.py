import django_tables2 as tables
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.parameters.history import Change
from flex.web import formats
from flex.web.columns import DayColumn, NumberColumn, TextColumn, TimeColumn


class StandingTable(tables.Table):
    label = TextColumn(_("Parameter"), linkify=("flex:parameter", [tables.A("name")]))
    value = NumberColumn(_("Value in force"))
    default = NumberColumn(_("Original value"))
    clause = tables.Column(_("Clause"))
    since = DayColumn(_("Amended from"))
    coming = tables.Column(_("Next amendment"), orderable=False)

    def render_coming(self, value: Change) -> str:
        shown = {"value": formats.number(value.value), "day": formats.day(value.applies_from)}
        return gettext("%(value)s from %(day)s") % shown


class ChangeTable(tables.Table):
    applies_from = DayColumn(_("Applies from"))
    label = tables.Column(_("Parameter"))
    former = NumberColumn(_("Value the day before"))
    value = NumberColumn(_("New value"))
    reason = tables.Column(_("Reason"), empty_values=(), orderable=False)
    recorded_at = TimeColumn(_("Recorded on"))

    def render_reason(self, record: Change) -> str:
        note = gettext("(Replaced by a later amendment for the same day.)")
        return f"{record.reason} {note}" if record.replaced else record.reason or formats.NOTHING
