import django_tables2 as tables
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tenders.reserves.days.tables import CentsColumn, MegaColumn, PeriodColumn, TenthsColumn
from tenders.reserves.restrictions.models import Restriction
from tenders.reserves.restrictions.pages import SpanColumn, tags_text
from tenders.reserves.rules.restrictions import Tag


class RestrictionTable(tables.Table):
    span = SpanColumn(_("When"), linkify=("tenders:restriction", [tables.A("pk")]))
    stage = tables.Column(_("Stage"))
    direction = tables.Column(_("Direction"))
    need_tenths = TenthsColumn(_("Need (MW)"))
    state = tables.Column(_("State"), empty_values=())

    def render_state(self, record: Restriction) -> str:
        if record.withdrawn_at:
            return gettext("Solution withdrawn")
        return gettext("Partly solved") if record.shortfall_tenths else gettext("Solved")


class TakenTable(tables.Table):
    span = PeriodColumn(order_by="start")
    unit = tables.Column(_("Unit"), "unit__code")
    origin = tables.Column(_("Origin"))
    tenths = TenthsColumn(_("Power (MW)"))
    price_cents = CentsColumn(_("Price (€/MWh)"))
    level_w = MegaColumn(_("New programme (MW)"))
    tags = tables.Column(_("Tag"), orderable=False)

    def render_tags(self, value: set[Tag]) -> str:
        return tags_text(value)
