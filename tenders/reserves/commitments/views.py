from collections.abc import Iterable
from datetime import date

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.calendar.rules import ONE_DAY, Days, Period, day_at
from flex.web import formats
from flex.web.columns import TimeColumn
from flex.web.lists import list_page
from tenders.dispatch.agenda import Item
from tenders.fields.times import DayForm
from tenders.reserves.commitments import queries
from tenders.reserves.days.queries import active_units
from tenders.reserves.units.pages import LIST, mw
from tenders.reserves.units.queries import visible_to

Entry = tuple[str, Period, str]
"""A kind, its time and its wording."""


class OverlapTable(tables.Table):
    start = TimeColumn(gettext_lazy("Start"), "period__start")
    end = TimeColumn(gettext_lazy("End"), "period__end")
    unit = tables.Column(
        gettext_lazy("Reserve unit"),
        "unit__code",
        linkify=("tenders:reserve-unit-calendar", [tables.A("unit__pk")]),
    )
    national = tables.Column(gettext_lazy("Nationally"), "national__label")
    contract = tables.Column(gettext_lazy("Contract"), "contract__code")
    local = tables.Column(gettext_lazy("Locally"), "local__label")
    cpes = tables.Column("CPE", orderable=False)

    def render_cpes(self, value: list[str]) -> str:
        return ", ".join(value)


def week_from(day: date) -> Days:
    return Days(day, day + 6 * ONE_DAY)


def _week(request: HttpRequest) -> tuple[DayForm, Days]:
    today = day_at(timezone.now())
    form = DayForm({"day": request.GET.get("day") or today})
    return form, week_from(form.day_or(today))


@allow(*STAFF)
def overlaps(request: HttpRequest) -> HttpResponse:
    (form, days), units = _week(request), list(active_units(request.user))
    lead = _("Meters that are committed locally and nationally in the same hours, on %(days)s.")
    return list_page(
        request,
        title=_("Double commitments"),
        lead=lead % {"days": formats.span(days)},
        table=OverlapTable,
        rows=queries.overlaps(request.user, units, days, timezone.now()),
        empty=_("No meter is committed in both markets in that week."),
        template=LIST,
        context={"form": form},
    )


@allow(*STAFF, *MEMBERS)
def calendar(request: HttpRequest, pk: int) -> HttpResponse:
    unit, now = get_object_or_404(visible_to(request.user), pk=pk), timezone.now()
    form, days = _week(request)
    local = queries.local(queries.shared_for(request.user, [unit], days), days, now)
    both = queries.overlaps(request.user, [unit], days, now)
    lanes: dict[str, list[Entry]] = {
        _("Nationally"): [_entry(one) for one in queries.national([unit], days.period)[pk]],
        _("Locally"): [_entry(one) for own in local.values() for one in own],
        _("In both markets"): sorted({("overlap", o.period, o.contract.code) for o in both}),
    }
    page = {
        "title": _("Calendar of %(unit)s") % {"unit": unit.code},
        "lead": formats.span(days),
        "unit": unit,
        "form": form,
        "days": [
            (day, len(whole), [(n, on) for n, own in lanes.items() if (on := _items(own, whole))])
            for day, whole in zip(days, map(Period.of_day, days), strict=True)
        ],
        "earlier": (days.first - 7 * ONE_DAY).isoformat(),
        "later": (days.last + ONE_DAY).isoformat(),
    }
    return render(request, "tenders/reserves/commitments/calendar.html", page)


def _entry(one: queries.Commitment) -> Entry:
    details = [one.kind.label, one.contract, one.tenths and mw(one.tenths)]
    return one.kind.value, one.period, " · ".join(map(str, filter(None, details)))


def _items(entries: Iterable[Entry], day: Period) -> list[tuple[Item, str]]:
    return [
        (Item(kind, part, day), text)
        for kind, period, text in entries
        for part in queries.common(period, day)
    ]
