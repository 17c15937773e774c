from collections import defaultdict
from datetime import date

import django_tables2 as tables
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.calendar.rules import Days, day_at
from flex.numbers import divide, euros
from flex.web import formats
from flex.web.columns import DayColumn, NumberColumn, TimeColumn
from flex.web.forms import bound, refusals_shown_on
from flex.web.lists import list_page
from tenders.reserves.prices import operations
from tenders.reserves.prices.forms import MonthForm, PriceFilesForm
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.prices.queries import visible_to
from tenders.reserves.rules.periods import periods_of


class DayTable(tables.Table):
    day = DayColumn(_("Market day"), linkify=lambda record: record.get("url"))
    state = tables.Column(_("Prices"))
    periods = NumberColumn(_("Periods"))
    lowest = NumberColumn(_("Lowest (€/MWh)"), places=2)
    mean = NumberColumn(_("Mean (€/MWh)"), places=2)
    highest = NumberColumn(_("Highest (€/MWh)"), places=2)
    versions = NumberColumn(_("Versions"))
    source = tables.Column(_("File"))


class PriceTable(tables.Table):
    period = NumberColumn(_("Period"))
    start = TimeColumn(_("Start"))
    price = NumberColumn(_("Price (€/MWh)"), places=2)


@allow(*STAFF, *MEMBERS)
def month_of_prices(request: HttpRequest) -> HttpResponse:
    today = day_at(timezone.now())
    form = MonthForm({"month": request.GET.get("month", f"{today:%Y-%m}")})
    days = Days.month_of(form.cleaned_data["month"] if form.is_valid() else today)
    stored = defaultdict(list)
    for one in visible_to(request.user).filter(day__range=(days.first, days.last)).order_by("pk"):
        stored[one.day].append(one)
    due = [day for day in days if day in stored or day <= today]
    return list_page(
        request,
        title=_("Day-ahead prices"),
        lead=_("Portugal’s prices, from OMIE. The reserve markets are settled with them."),
        table=DayTable,
        rows=[_summary(day, stored.get(day, [])) for day in due if not form.errors],
        empty=_("No prices are stored for this month. Choose another."),
        template="tenders/reserves/prices/month.html",
        context={
            "form": form,
            "stored": len(stored),
            "missing": len(due) - len(stored),
            "may_import": access_of(request.user).has(*operations.RECORDERS),
        },
    )


def _summary(day: date, versions: list[DayAheadPrices]) -> dict[str, object]:
    if not versions:
        return {"day": day, "state": gettext("Missing")}
    cents = versions[-1].cents
    return {
        "day": day,
        "url": reverse("tenders:day-ahead-version", args=[versions[-1].pk]),
        "state": gettext("Stored"),
        "periods": len(cents),
        "lowest": euros(min(cents)),
        "mean": euros(divide(sum(cents), len(cents))),
        "highest": euros(max(cents)),
        "versions": len(versions),
        "source": versions[-1].source,
    }


@allow(*STAFF, *MEMBERS)
def version(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(visible_to(request.user), pk=pk)
    spans = periods_of(shown.day, shown.minutes)
    rows = [
        {"period": number, "start": span.start, "price": euros(cents)}
        for number, (span, cents) in enumerate(zip(spans, shown.cents, strict=True), 1)
    ]
    prices = [cents / 100 for cents in shown.cents]
    figure = {
        "data": [
            {"name": "€/MWh", "x0": 1, "y": prices, "mode": "lines", "line": {"shape": "hvh"}}
        ],
        "layout": {
            "xaxis": {"title": {"text": gettext("Period")}},
            "yaxis": {"title": {"text": gettext("Price (€/MWh)")}},
        },
    }
    versions = visible_to(request.user).filter(day=shown.day).order_by("-pk")
    return list_page(
        request,
        title=gettext("Day-ahead prices of %(day)s") % {"day": formats.day(shown.day)},
        table=PriceTable,
        rows=rows,
        empty="",
        template="tenders/reserves/prices/version.html",
        context={"shown": shown, "versions": versions, "figure": figure},
    )


@allow(*operations.RECORDERS)
def import_prices(request: HttpRequest) -> HttpResponse:
    if (form := bound(request, PriceFilesForm)).is_valid():
        with refusals_shown_on(form, "uploads"):
            files, now = form.cleaned_data["uploads"], timezone.now()
            new, unchanged = operations.import_prices(files, now=now, by=request.user)
            report = gettext("Days stored: %(new)s. Days that had these prices already: %(same)s.")
            messages.success(request, report % {"new": len(new), "same": len(unchanged)})
            last = max([one.day for one in new] + unchanged)
            return redirect(f"{reverse('tenders:day-ahead-prices')}?month={last:%Y-%m}")
    page = {"title": _("Import day-ahead prices"), "form": form}
    return render(request, "tenders/reserves/prices/import.html", page)
