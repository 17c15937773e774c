from collections.abc import Callable, Mapping
from datetime import date
from typing import Any
from urllib.parse import urlencode

import django_tables2 as tables
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web import formats
from flex.web.columns import EurosColumn, KiloColumn, NumberColumn
from settlement.reports.queries import Tallies
from settlement.reports.rules import Tally
from tenders.failures.models import Failure

NAMES = {
    "month": ("month",),
    "unit": ("contract", "contract__code"),
    "provider": ("contract__provider", "contract__provider__name"),
    "zone": ("contract__zone", "contract__zone__name"),
}
"""What rows can be gathered by, with the lookups of its id and its name."""
ONLY_EXPORTED = (
    *("window_hours", "paid_hours", "pending", "delay_minutes", "target_wh", "delivered_wh"),
    *("paid_wh", "availability_cents", "utilisation_cents", *Failure.Cause.values),
)


class MonthColumn(tables.Column):
    def render(self, value: date) -> str:
        return date_format(value, f"M{formats.SPACE}Y")

    def value(self, value: date) -> str:
        return f"{value:%Y-%m}"


def _measure(kind: type[NumberColumn], title: Any, name: str, **options: Any) -> NumberColumn:
    """Return a column for one of a tally's figures, with that of all the rows at its foot."""

    def footer(table: "Totalled", column: NumberColumn) -> str:
        value = getattr(table.total, name)
        return formats.NOTHING if value is None else column.render(value)

    return kind(title, accessor=f"tally__{name}", footer=footer, **options)


def _link(name: str) -> Callable[[Mapping[str, Any]], str | None]:
    def address(record: Mapping[str, Any]) -> str | None:
        return record["links"].get(name)

    return address


class Totalled(tables.Table):
    def __init__(self, data: list[Any], **options: Any) -> None:
        super().__init__(data, **options)
        self.total = Tally.of(tables.A("tally").resolve(row) for row in data)


class ReportTable(Totalled):
    unit = tables.Column(
        _("Unit"), linkify=_link("unit"), footer=_("Total"), attrs={"td": {"class": "text-nowrap"}}
    )
    provider = tables.Column(_("Provider"), linkify=_link("provider"), footer=_("Total"))
    zone = tables.Column(_("Zone"), linkify=_link("zone"), footer=_("Total"))
    month = MonthColumn(
        _("Month"), footer=lambda table: "" if "unit" in table.columns else _("Total")
    )
    window_hours = _measure(NumberColumn, _("Hours due"), "window_hours")
    paid_hours = _measure(NumberColumn, _("Hours available"), "paid_hours")
    available = _measure(NumberColumn, _("Available (%)"), "availability_percent", places=1)
    instructions = _measure(NumberColumn, _("Instructions"), "instructions")
    pending = _measure(NumberColumn, _("Pending instructions"), "pending")
    answer_minutes = _measure(NumberColumn, _("Time to answer (min)"), "answer_minutes", places=1)
    prompt = _measure(NumberColumn, _("Started on time (%)"), "prompt_percent", places=1)
    delay_minutes = _measure(NumberColumn, _("Delay in starting (min)"), "delay_minutes")
    target_wh = _measure(KiloColumn, _("Energy instructed (kWh)"), "target_wh")
    delivered_wh = _measure(KiloColumn, _("Energy delivered (kWh)"), "delivered_wh")
    paid_wh = _measure(KiloColumn, _("Energy paid for (kWh)"), "paid_wh")
    delivered = _measure(NumberColumn, _("Delivered (%)"), "delivered_percent", places=1)
    failures = _measure(NumberColumn, _("Service failures"), "failures")
    declined = _measure(NumberColumn, Failure.Cause.DECLINED.label, "declined")
    unanswered = _measure(NumberColumn, Failure.Cause.UNANSWERED.label, "unanswered")
    short = _measure(NumberColumn, Failure.Cause.SHORT.label, "short")
    missing_programme = _measure(
        NumberColumn, Failure.Cause.MISSING_PROGRAMME.label, "missing_programme"
    )
    unavailable = _measure(NumberColumn, Failure.Cause.UNAVAILABLE.label, "unavailable")
    availability_cents = _measure(EurosColumn, _("Availability (€)"), "availability_cents")
    utilisation_cents = _measure(EurosColumn, _("Utilisation (€)"), "utilisation_cents")
    cents = _measure(EurosColumn, _("Total (€)"), "cents")


def lookups_of(names: list[str]) -> list[str]:
    return [lookup for name in names for lookup in NAMES[name]]


def report_rows(found: Tallies, names: list[str], asked: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Name tallies that are keyed by `lookups_of(names)`. Each name links to its own report."""
    rows = []
    for key, tally in found.items():
        row: dict[str, Any] = {"tally": tally, "links": {}}
        values = iter(key)
        for name in names:
            if name == "month":
                row[name] = next(values)
                continue
            pk, row[name] = next(values), next(values) or gettext("No zone")
            if pk:
                row["links"][name] = f"?{urlencode({**asked, name: pk, 'by': 'month'})}"
        rows.append(row)
    return sorted(rows, key=lambda row: [row[name] for name in names])


def _tender_address(record: Any) -> str | None:
    return reverse("tenders:merit-order", args=[record.lot.pk]) if record.lot else None


class SpendTable(Totalled):
    tender = tables.Column(
        _("Tender"),
        accessor="lot__tender__title",
        empty_values=(),
        linkify=_tender_address,
        footer=_("Total"),
    )
    zone = tables.Column(_("Zone"), accessor="lot__zone__name")
    awarded_w = KiloColumn(_("Awarded (kW)"), places=None)
    estimate_cents = EurosColumn(_("Estimate (€)"))
    availability_cents = _measure(EurosColumn, _("Availability (€)"), "availability_cents")
    utilisation_cents = _measure(EurosColumn, _("Utilisation (€)"), "utilisation_cents")
    cents = _measure(EurosColumn, _("Spent (€)"), "cents")
    spent_percent = NumberColumn(_("Estimate spent (%)"), places=1)
    elapsed_percent = NumberColumn(_("Service period gone (%)"), places=1)

    def render_tender(self, value: str | None) -> str:
        return value or gettext("Agreed outside a tender")


class ZoneTotalsTable(tables.Table):
    month = MonthColumn(_("Month"))
    zone_name = tables.Column(_("Zone"), empty_values=())
    providers = NumberColumn(_("Providers"))
    contracted_w = KiloColumn(_("Contracted (kW)"), places=None)
    availability_cents = EurosColumn(_("Availability (€)"))
    availability_price = NumberColumn(_("Average price (€/MW/h)"), places=2)
    utilisation_cents = EurosColumn(_("Utilisation (€)"))
    utilisation_price = NumberColumn(_("Average price (€/MWh)"), places=2)
    cents = EurosColumn(_("Total (€)"))

    def render_zone_name(self, value: str | None) -> str:
        return value or gettext("Other zones together")
