from typing import Any

import django_tables2 as tables
from django import forms
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.web.columns import DayColumn, EurosColumn, NumberColumn
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.wording import HEADINGS, WAITS
from settlement.reserves.rules.items import Item
from tenders.reserves.days.tables import PeriodColumn

_UNIT_MONTH = ("settlement:reserve-unit-month", [tables.A("unit_id"), tables.A("month")])


class UnitTable(tables.Table):
    unit = tables.Column(_("Unit"), linkify=_UNIT_MONTH)
    cents = EurosColumn(_("Amount"))
    pending = NumberColumn(_("Pending items"))
    days = NumberColumn(_("Days"))
    provider = tables.Column(_("Provider"))


class DayTable(tables.Table):
    day = DayColumn(_("Market day"), linkify=("settlement:reserve-day", [tables.A("pk")]))
    cents = EurosColumn(_("Amount"))
    pending = NumberColumn(_("Pending items"))
    version = NumberColumn(_("Version"))


class ItemTable(tables.Table):
    unit = tables.Column(_("Unit"))
    span = PeriodColumn()
    heading = tables.Column(_("Heading"), linkify=lambda record: record["url"])
    cents = EurosColumn(_("Amount"))
    note = tables.Column(_("Notes"), default="", attrs={"td": {"class": "item-note"}})

    def render_note(self, value: str, record: dict[str, Any]) -> str:
        if record["cents"] is not None:
            return value
        badge = '<span class="badge text-bg-warning">{}</span> {}'
        return format_html(badge, gettext("Pending"), value)

    def value_note(self, value: str) -> str:
        return value


def item_row(result: UnitDay, item: Item) -> dict[str, Any]:
    estimated = gettext("Rests on estimated readings") if item.estimated else ""
    return {
        "unit": item.unit,
        "span": result.span_of(item.period),
        "heading": str(HEADINGS[item.heading]),
        "cents": item.cents,
        "note": str(WAITS[item.pending]) if item.pending else estimated,
        "url": reverse("settlement:reserve-item", args=[result.pk, item.key]),
    }


class HeadingForm(forms.Form):
    heading = forms.ChoiceField(label=_("Heading"), required=False)

    def __init__(self, data: dict[str, str], *, items: list[Item]) -> None:
        super().__init__(data)
        used = {item.heading for item in items}
        choices = [(key.value, name) for key, name in HEADINGS.items() if key in used]
        self.fields["heading"].choices = [("", _("All")), *choices]  # type: ignore[attr-defined]
