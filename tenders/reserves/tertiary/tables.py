import django_tables2 as tables
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import EurosColumn, NumberColumn, TimeColumn
from tenders.reserves.days.tables import (
    BlockTable,
    CentsColumn,
    MegaColumn,
    PeriodColumn,
    SentColumn,
    TenthsColumn,
)
from tenders.reserves.tertiary.models import TertiaryAward


class ReserveBlockTable(BlockTable):
    span = PeriodColumn(order_by="start")
    direction = tables.Column(_("Direction"))
    mw = SentColumn(_("Power (MW)"), places=1)
    price = SentColumn(_("Price (€/MWh)"), places=2)

    class Meta:
        sequence = ("pick", "unit", "span", "...", "verdict")


class ActivationTable(tables.Table):
    starts_at = TimeColumn(_("Start"), linkify=("tenders:tertiary-activation", [tables.A("pk")]))
    direction = tables.Column(_("Direction"))
    need_tenths = TenthsColumn(_("Need (MW)"))
    minutes = NumberColumn(_("Minutes"))


class ClearingTable(tables.Table):
    starts_at = TimeColumn(_("Start"), linkify=lambda record: f"?stretch={record.pk}#curve")
    minutes = NumberColumn(_("Minutes"))
    released_tenths = TenthsColumn(_("Released (MW)"))
    awarded_tenths = TenthsColumn(_("Called (MW)"))
    shortfall_tenths = TenthsColumn(_("Shortfall (MW)"))
    price_cents = CentsColumn(_("Marginal price (€/MWh)"))


class AwardTable(tables.Table):
    start = TimeColumn(_("Start"), "clearing__starts_at")
    minutes = NumberColumn(_("Minutes"), "clearing__minutes")
    unit = tables.Column(_("Unit"), "unit__code")
    direction = tables.Column(_("Direction"))
    origin = tables.Column(_("Origin"), empty_values=(), orderable=False)
    tenths = TenthsColumn(_("Power (MW)"))
    wh = MegaColumn(_("Energy (MWh)"))
    price_cents = CentsColumn(_("Price (€/MWh)"))
    cents = EurosColumn(_("Amount"))

    def render_origin(self, record: TertiaryAward) -> str:
        if record.releases_id:
            return gettext("Release of an earlier call")
        return gettext("Offered block") if record.block_id else gettext("Automatic block")
