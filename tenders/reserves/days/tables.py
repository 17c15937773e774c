from decimal import Decimal
from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from flex.numbers import euros
from flex.web import formats
from flex.web.columns import DayColumn, NumberColumn, TimeColumn
from flex.web.lists import ChoiceFilter, DayFilter
from tenders.reserves.days.fields import period_label
from tenders.reserves.rules.periods import period_number
from tenders.reserves.rules.quantities import megawatts

REASONS = {
    "bad_format": _("A size or price is out of range, or off the steps of 0.1 MW and 0.01 €"),
    "above_price_cap": _("Above the price cap"),
    "restricted": _("Flagged as causing a restriction"),
    "above_unit_limit": _("With the unit's cheaper blocks, above its limit"),
    "below_min_band": _("The unit's first block is below the minimum band"),
    "bad_ratio": _("Up and down are not in the proportion of the need"),
    "indivisible": _("Indivisible blocks are not allowed"),
    "period_closed": _("The period had begun or been called, so the earlier offer stands"),
}


class TenthsColumn(NumberColumn):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, places=1, **options)

    def value(self, value: int) -> Decimal:
        return megawatts(value)


class CentsColumn(NumberColumn):
    """A price, whose unit the heading names."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, places=2, **options)

    def value(self, value: int) -> Decimal:
        return euros(value)


class SentColumn(NumberColumn):
    """A number as it was sent: with its usual decimals, or more if it has more."""

    def render(self, value: Decimal) -> str:
        return formats.number(value, self.places if value == round(value, self.places) else None)

    def value(self, value: Decimal) -> Decimal:
        return value.normalize() + 0


class MegaColumn(NumberColumn):
    """Watts as MW, or watt-hours as MWh."""

    def value(self, value: int) -> Decimal:
        return Decimal(value).scaleb(-6)


class PeriodColumn(tables.Column):
    def __init__(self, **options: Any) -> None:
        super().__init__(_("Period"), attrs={"td": {"class": "text-nowrap"}}, **options)

    def render(self, value: Period) -> str:
        return period_label(self.value(value), value)

    def value(self, value: Period) -> int:
        return period_number(value.start, 15 * len(value))


class BlockTable(tables.Table):
    """Its rows are annotated with `verdict`: a reason, or blank."""

    pick = tables.Column(_("Select"), "pk", orderable=False, exclude_from_export=True)
    unit = tables.Column(_("Unit"), "offer__unit__code")
    verdict = tables.Column(_("Verdict"), empty_values=())

    def render_pick(self, value: int) -> str:
        return format_html(
            '<input class="form-check-input" type="checkbox" form="flags" name="block" value="{}" '
            'aria-label="{}">',
            value,
            gettext("Block %(number)s") % {"number": value},
        )

    def render_verdict(self, value: str) -> str:
        if not value:
            return gettext("Valid")
        badge = '<span class="badge text-bg-danger">{}</span> {}'
        return format_html(badge, gettext("Refused"), REASONS[value])

    def value_verdict(self, value: str) -> str:
        return str(REASONS[value]) if value else gettext("Valid")


class BlockFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("offer__unit__code", "icontains", label=_("Unit"))
    period = ChoiceFilter("first_quarter", label=_("Period"))
    verdict = ChoiceFilter(
        label=_("Verdict"), choices=[("valid", _("Valid")), ("refused", _("Refused"))], method="by"
    )

    def __init__(self, *args: Any, periods: dict[int, Period]) -> None:
        super().__init__(*args)
        choices = [(span.start, period_label(number, span)) for number, span in periods.items()]
        self.filters["period"].extra["choices"] = choices

    def by(self, rows: Any, name: str, value: str) -> Any:
        return rows.filter(verdict="") if value == "valid" else rows.exclude(verdict="")


class DayTable(tables.Table):
    day = DayColumn(_("Market day"), linkify=("tenders:market-day", [tables.A("pk")]))
    minutes = tables.Column(_("Length of a period"))
    state = tables.Column(_("Secondary band"), orderable=False)
    secondary_deadline = TimeColumn(_("Deadline for secondary band offers"))
    tertiary_deadline = TimeColumn(_("Deadline for tertiary reserve offers"))

    def render_state(self, value: str) -> str:
        return str(STATES[value])


STATES = {
    "announced": _("Not yet open"),
    "open": _("Open for offers"),
    "closed": _("Waiting to clear"),
    "cleared": _("Cleared"),
}


class DayFilters(django_filters.FilterSet):
    since = DayFilter("day", "gte", label=_("From"))
    until = DayFilter("day", "lte", label=_("To"))
