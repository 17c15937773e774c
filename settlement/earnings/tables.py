from typing import Any

import django_tables2 as tables
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import EurosColumn, KiloColumn, NumberColumn, TimeColumn
from settlement.earnings.forms import STATUSES
from settlement.explanation.wording import FLAG_TITLES
from settlement.payments.rules.outcomes import Flag, Verdict
from tenders.contracts.models import PRODUCTS

VERDICTS = {
    Verdict.PASSED: _("Test passed"),
    Verdict.FAILED: _("Test failed"),
    Verdict.INCONCLUSIVE: _("Test inconclusive"),
}
UNBROKEN = {"td": {"class": "text-nowrap"}}
WIDE = {"td": {"class": "wide"}}


class UnitTable(tables.Table):
    unit = tables.Column(
        _("Unit"),
        linkify=("settlement:unit-month", [tables.A("contract_id"), tables.A("month")]),
        attrs=UNBROKEN,
    )
    provider = tables.Column(_("Provider"))
    cents = EurosColumn(_("Total"))
    availability_cents = EurosColumn(_("Availability"))
    utilisation_cents = EurosColumn(_("Utilisation"))
    hours = NumberColumn(_("Hours paid"), accessor="paid_hours", order_by="paid_quarters")
    instructions = NumberColumn(_("Instructions"), accessor="called")
    pending = NumberColumn(_("Of which pending"), accessor="waiting")
    product = tables.Column(_("Product"))

    def render_product(self, value: str) -> str:
        return str(PRODUCTS[value])


class InstructionTable(tables.Table):
    start = TimeColumn(
        _("Start"), linkify=("settlement:instruction", [tables.A("pk")]), attrs=UNBROKEN
    )
    cents = EurosColumn(_("Payment"))
    status = tables.Column(_("Status"), empty_values=())
    unit = tables.Column(_("Unit"), accessor="contract__code", attrs=UNBROKEN)
    provider = tables.Column(_("Provider"), accessor="contract__provider__name")
    code = tables.Column(_("Instruction"))
    set_wh = KiloColumn(_("Counts (kWh)"))
    flags = tables.Column(_("Notes"), orderable=False, attrs=WIDE)

    def render_status(self, record: Any) -> str:
        if record.cancelled:
            return gettext("Cancelled")
        if not record.status:
            ended = record.end <= timezone.now()
            return gettext("Waiting to be settled") if ended else gettext("Not ended yet")
        if record.verdict and record.status != "pending":
            return str(VERDICTS[record.verdict])
        if record.withholding_reason and record.status == "settled" and not record.cents:
            return gettext("Withheld")
        return str(STATUSES[record.status])

    def render_flags(self, value: str) -> str:
        return "; ".join(str(FLAG_TITLES[Flag(flag)]) for flag in value.split())
