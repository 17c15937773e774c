import django_tables2 as tables
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import EurosColumn
from tenders.reserves.days.tables import (
    BlockTable,
    CentsColumn,
    MegaColumn,
    PeriodColumn,
    SentColumn,
    TenthsColumn,
)


class PeriodTable(tables.Table):
    span = PeriodColumn(order_by="start")
    need_up_tenths = TenthsColumn(_("Need up (MW)"))
    need_down_tenths = TenthsColumn(_("Need down (MW)"))
    up_tenths = TenthsColumn(_("Bought up (MW)"))
    down_tenths = TenthsColumn(_("Bought down (MW)"))
    price_cents = CentsColumn(_("Price (€/MW)"))
    is_met = tables.Column(_("Need"))

    def render_is_met(self, value: bool) -> str:
        return gettext("Need met") if value else gettext("Need not met")


class BandBlockTable(BlockTable):
    span = PeriodColumn(accessor="period__span", order_by="first_quarter")
    up_mw = SentColumn(_("Up (MW)"), places=1)
    down_mw = SentColumn(_("Down (MW)"), places=1)
    price = SentColumn(_("Price (€/MW)"), places=2)
    won_up = TenthsColumn(_("Awarded up (MW)"), "outcome__up_tenths")
    won_down = TenthsColumn(_("Awarded down (MW)"), "outcome__down_tenths")

    class Meta:
        sequence = ("pick", "unit", "span", "...", "verdict")


class AwardTable(tables.Table):
    span = PeriodColumn(accessor="period__span", order_by="period__start")
    unit = tables.Column(_("Unit"), "unit__code")
    up_tenths = TenthsColumn(_("Up (MW)"))
    down_tenths = TenthsColumn(_("Down (MW)"))
    price = CentsColumn(_("Price (€/MW)"), "period__price_cents")
    cents = EurosColumn(_("Amount"))


class ExceptionalTable(tables.Table):
    span = PeriodColumn()
    unit = tables.Column(_("Unit"), "unit__code")
    up_tenths = TenthsColumn(_("Up (MW)"))
    down_tenths = TenthsColumn(_("Down (MW)"))
    marginal_cents = CentsColumn(_("Price before the premium (€/MW)"))
    cents = EurosColumn(_("Amount"))
    redispatch_wh = MegaColumn(_("Redispatch (MWh)"))
    grounds = tables.Column(_("Grounds"))
