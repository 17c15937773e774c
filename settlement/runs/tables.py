from decimal import Decimal
from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import DayColumn, EurosColumn, NumberColumn, TimeColumn
from flex.web.lists import ChoiceFilter
from settlement.earnings.availability import hours
from settlement.earnings.forms import STATUSES
from settlement.earnings.tables import UNBROKEN
from settlement.runs.models import Run
from settlement.runs.queries import UNFINISHED

STATES = {**dict(Run.Status.choices), UNFINISHED: _("Never finished")}
_COLOURS: dict[str, str] = {Run.Status.SUCCEEDED: "success", Run.Status.RUNNING: "secondary"}


def state_badge(state: str) -> str:
    colour = _COLOURS.get(state, "danger")
    return format_html('<span class="badge text-bg-{}">{}</span>', colour, STATES[state])


class HoursColumn(NumberColumn):
    """Quarter-hours as hours."""

    def value(self, value: int) -> Decimal:
        return hours(value)


class RunFilter(django_filters.FilterSet):
    state = ChoiceFilter(label=_("Status"), choices=list(STATES.items()))


class RunTable(tables.Table):
    started_at = TimeColumn(
        _("Start"), linkify=("settlement:run", [tables.A("pk")]), attrs=UNBROKEN
    )
    state = tables.Column(_("Status"))
    units = NumberColumn(_("Units"))
    instructions = NumberColumn(_("Instructions"))
    pending = NumberColumn(_("Of which pending"))
    new_results = NumberColumn(_("New results"))
    failed = NumberColumn(_("Failures"))

    def render_state(self, value: str) -> str:
        return state_badge(value)

    def value_state(self, value: str) -> str:
        return str(STATES[value])


class InstructionResultTable(tables.Table):
    start = TimeColumn(
        _("Start"),
        accessor="instruction__start",
        linkify=(
            "settlement:instruction-result",
            [tables.A("instruction_id"), tables.A("version")],
        ),
        attrs=UNBROKEN,
    )
    unit = tables.Column(_("Unit"), accessor="contract__code")
    code = tables.Column(_("Instruction"), accessor="instruction__code")
    status = tables.Column(_("Status"))
    version = NumberColumn(_("Version"))
    cents_before = EurosColumn(_("Previous payment"))
    cents = EurosColumn(_("Payment"))

    def render_status(self, value: str) -> str:
        return str(STATUSES[value])


class DayResultTable(tables.Table):
    day = DayColumn(
        _("Day"), linkify=("settlement:unit-month", [tables.A("contract_id"), tables.A("day")])
    )
    unit = tables.Column(_("Unit"), accessor="contract__code")
    version = NumberColumn(_("Version"))
    paid_quarters = HoursColumn(_("Hours paid"), places=2)
    forfeited = tables.Column(_("Notes"))

    def render_forfeited(self, value: Any) -> str:
        return gettext("Day forfeited") if value else ""
