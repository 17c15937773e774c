import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from flex.web import formats
from flex.web.columns import DayColumn, EurosColumn, NumberColumn, TimeColumn
from settlement.reserves.results.wording import WAITS
from settlement.reserves.rules.items import Wait
from tenders.reserves.days.tables import CentsColumn, MegaColumn, PeriodColumn

_LEDGER = ("settlement:reserve-ledger", [tables.A("day")])


class LedgerTable(tables.Table):
    day = DayColumn(_("Market day"), linkify=_LEDGER)
    pending = NumberColumn(_("Pending periods"))
    rounding_cents = EurosColumn(_("Rounding line"))
    version = NumberColumn(_("Version"))
    settled_at = TimeColumn(_("Worked out on"))


class LackTable(tables.Table):
    day = DayColumn(_("Market day"), linkify=_LEDGER)
    unit = tables.Column(_("Unit"), default=_("Whole system"))
    reason = tables.Column(_("Reason"))
    periods = tables.Column(_("Periods"), orderable=False)

    def render_reason(self, value: Wait) -> str:
        return str(WAITS[value])

    def render_periods(self, value: list[int]) -> str:
        return formats.runs(value)


class BalanceTable(tables.Table):
    span = PeriodColumn(
        linkify=("settlement:reserve-period", [tables.A("day"), tables.A("period")])
    )
    day_ahead_price = CentsColumn(_("PE (€/MWh)"))
    erd_cents = EurosColumn(_("ERD"))
    weight_wh = MegaColumn(_("W (MWh)"), places=3)
    excess_price = CentsColumn(_("Excess (€/MWh)"))
    deficit_price = CentsColumn(_("Deficit (€/MWh)"))
    rounding_cents = EurosColumn(_("Rounding line"))
    state = tables.Column(_("Notes"), default="")
