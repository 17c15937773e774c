from collections.abc import Iterable

import django_tables2 as tables
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import EurosColumn, NumberColumn, TimeColumn
from tenders.reserves.days.tables import CentsColumn, MegaColumn, TenthsColumn
from tenders.reserves.restrictions.models import ThermalOffer, ThermalOrder
from tenders.reserves.restrictions.pages import SpanColumn

SETS = {"first": _("First start"), "later": _("Later starts")}


def terms_rows(offers: Iterable[ThermalOffer]) -> list[dict[str, object]]:
    return [
        {"unit": offer.unit.code, "which": label, **getattr(offer, name)}
        for offer in offers
        for name, label in SETS.items()
    ]


def state_of(order: ThermalOrder) -> str:
    if order.cancelled_at:
        return gettext("Order cancelled")
    if order.synchronised is None:
        return gettext("Order given")
    return gettext("Synchronised") if order.synchronised else gettext("Failed to synchronise")


class TermsTable(tables.Table):
    unit = tables.Column(_("Unit"))
    which = tables.Column(_("Applies to"))
    fixed_cents = EurosColumn(_("Fixed term"))
    variable_cents = CentsColumn(_("Variable term (€/MWh)"))
    synchronise_minutes = NumberColumn(_("Minutes to synchronise"))
    to_minimum_minutes = NumberColumn(_("Minutes from there to technical minimum"))


class OrderTable(tables.Table):
    span = SpanColumn(_("When"), linkify=("tenders:thermal-order", [tables.A("pk")]))
    unit = tables.Column(_("Unit"), "unit__code")
    kind = tables.Column(_("Kind"))
    tenths = TenthsColumn(_("Power (MW)"))
    state = tables.Column(_("State"), empty_values=())

    def render_state(self, record: ThermalOrder) -> str:
        return state_of(record)


class AddedTable(tables.Table):
    quarter = TimeColumn(_("Start"))
    watts = MegaColumn(_("Added to the programme (MW)"))
