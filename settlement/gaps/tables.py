from datetime import timedelta
from urllib.parse import urlencode

import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from baseline.rules.explanation import Reason
from flex.assets.models import TECHNOLOGIES
from flex.calendar.rules import Period
from flex.web.columns import NumberColumn, TimeColumn
from flex.web.links import addresses
from settlement.earnings.tables import UNBROKEN, WIDE
from settlement.explanation.spans import some_of, span_text
from settlement.explanation.wording import REASONS, REMEDIES, lack_text
from settlement.gaps.queries import Gap
from settlement.payments.models import InstructionResult
from tenders.dispatch.models import Instruction


def _lacks(result: InstructionResult) -> list[str]:
    pending = result.outcome.pending
    return [f"{a.cpe}: {lack_text(pending.reason, a)}" for a in pending.lacks] if pending else []


def _gaps_url(result: InstructionResult) -> str:
    """Return the page of gaps around a pending instruction."""
    days_back = 45 if result.reason == Reason.SHORT_HISTORY else 1
    lacks = result.outcome.pending.lacks if result.outcome.pending else ()
    query = {
        "since": result.day - timedelta(days=days_back),
        "until": result.instruction.period.days.last,
        "meters": "neighbours" if result.reason == Reason.FEW_NEIGHBOURS else "contracted",
    }
    if len(lacks) == 1 and result.reason != Reason.FEW_NEIGHBOURS:
        query["search"] = lacks[0].cpe
    return f"{reverse('settlement:gaps')}?{urlencode(query)}"


class PendingTable(tables.Table):
    start = TimeColumn(
        _("Start"),
        accessor="instruction__start",
        linkify=("settlement:instruction", [tables.A("instruction_id")]),
        attrs=UNBROKEN,
    )
    unit = tables.Column(_("Unit"), accessor="contract__code")
    provider = tables.Column(_("Provider"), accessor="contract__provider__name")
    reason = tables.Column(_("Reason"))
    lacks = tables.Column(_("What is lacking"), accessor="pk", orderable=False, attrs=WIDE)
    remedy = tables.Column(_("What to do"), accessor="reason", orderable=False, attrs=WIDE)

    def render_reason(self, value: Reason) -> str:
        return str(REASONS[value])

    def render_lacks(self, record: InstructionResult) -> str:
        return some_of(_lacks(record))

    def value_lacks(self, record: InstructionResult) -> str:
        return "; ".join(_lacks(record))

    def render_remedy(self, value: Reason, record: InstructionResult) -> str:
        if value == Reason.MISSING_PROGRAMME:
            return self.value_remedy(value)
        link = _gaps_url(record), gettext("See the gaps")
        return format_html('{} <a href="{}">{}</a>', REMEDIES[value], *link)

    def value_remedy(self, value: Reason) -> str:
        return str(REMEDIES[value])


class SpansColumn(tables.Column):
    """The first few periods on the page, and all of them in an export."""

    def render(self, value: list[Period]) -> str:
        return some_of([span_text(period) for period in value]) or "—"

    def value(self, value: list[Period]) -> str:
        return "; ".join(map(span_text, value))


class GapTable(tables.Table):
    cpe = tables.Column("CPE", attrs={"td": {"class": "small"}})
    name = tables.Column(_("Asset"), empty_values=(), attrs=WIDE)
    blocks = tables.Column(_("Holds up"), order_by="blocked_count")
    missing_count = NumberColumn(_("Missing quarter-hours"), attrs={"td": {"class": "number"}})
    missing = SpansColumn(_("When missing"), orderable=False, attrs=WIDE)
    estimated_count = NumberColumn(_("Estimated quarter-hours"), attrs={"td": {"class": "number"}})
    estimated = SpansColumn(_("When estimated"), orderable=False, attrs={"td": {"class": "small"}})

    def render_name(self, record: Gap) -> str:
        role = gettext("Neighbouring plant") if record.is_neighbour else ""
        return " · ".join(filter(None, [record.name, str(TECHNOLOGIES[record.technology]), role]))

    def render_blocks(self, value: list[Instruction]) -> str:
        address = addresses("settlement:instruction")
        links = [format_html('<a href="{}">{}</a>', address(one.pk), one.code) for one in value]
        return mark_safe(some_of(links, ", ")) or "—"

    def value_blocks(self, value: list[Instruction]) -> str:
        return ", ".join(one.code for one in value)
