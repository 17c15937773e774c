from datetime import date
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from flex.web.columns import DayColumn, EurosColumn, NumberColumn
from flex.web.lists import ChoiceFilter, DayFilter
from settlement.earnings.months import month_name
from settlement.statements.layout import activity_of
from settlement.statements.models import Statement


class StatementTable(tables.Table):
    """Its export is the one for accounting."""

    number = tables.Column(
        _("Number"), linkify=True, empty_values=(), attrs={"td": {"class": "text-nowrap"}}
    )
    month = tables.Column(_("Month"))
    activity = tables.Column(_("Activity"))
    provider = tables.Column(_("Provider"), accessor="provider_details__name")
    nif = tables.Column("NIF", accessor="provider_details__nif", visible=False)
    issued = DayColumn(_("Date of issue"), accessor="issued_on")
    net_cents = EurosColumn(_("Total before VAT"))
    vat_percent = NumberColumn(_("VAT rate (%)"), visible=False)
    vat_cents = EurosColumn(_("VAT"), visible=False)
    total_cents = EurosColumn(_("Total with VAT"), order_by="net_cents")
    invoice = tables.Column(_("Invoice"), accessor="invoicing__invoice_number")
    paid_on = DayColumn(_("Paid on"), accessor="invoicing__paid_on")

    def render_number(self, record: Statement) -> str:
        return str(record)

    def render_activity(self, record: Statement) -> str:
        return activity_of(record)

    def render_month(self, value: date) -> str:
        return str(capfirst(month_name(value)))

    def value_month(self, value: date) -> str:
        return f"{value:%Y-%m}"


def unused_columns(rows: QuerySet[Statement]) -> tuple[str, ...]:
    return () if rows.exclude(activity="").exists() else ("activity",)


class StatementFilter(django_filters.FilterSet):
    provider = django_filters.CharFilter("provider__name", "icontains", label=_("Provider"))
    since = DayFilter("issued_on", "gte", label=_("Issued from"))
    until = DayFilter("issued_on", "lte", label=_("Issued up to"))
    paid = ChoiceFilter(
        label=_("Payment"),
        method="by_payment",
        choices=[("yes", _("Paid")), ("no", _("Not paid yet"))],
    )

    def by_payment(self, rows: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return rows.filter(invoicing__paid_on__isnull=value == "no")
