from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from flex.access.guards import allow, public
from flex.access.roles import MEMBERS, STAFF
from flex.calendar.rules import Days, day_at
from flex.web import exports, formats
from flex.web.lists import list_page
from settlement.earnings.months import months_of
from settlement.earnings.queries import settled_days
from settlement.reports import charts, disclosure, open_data, queries, tables
from settlement.reports.forms import ReportForm, YearForm
from settlement.reports.rules import Tally
from settlement.reports.spend import spend_by_lot


@allow(*STAFF, *MEMBERS)
@require_safe
def report(request: HttpRequest) -> HttpResponse:
    today = day_at(timezone.now())
    months = months_of(settled_days(request.user) or Days(today, today))
    form = ReportForm(request.GET.dict(), user=request.user, months=months)
    title = _("Performance report")
    if not form.is_valid():
        return render(request, "settlement/reports/refused.html", {"title": title, "form": form})
    names = form.cleaned_data["by"].split("-")
    found = by_month = queries.tallies(form.units, form.days, ["month"])
    if names != ["month"]:
        found = queries.tallies(form.units, form.days, tables.lookups_of(names))
    charted = {month: by_month.get((month,), Tally()) for month in months_of(form.days)}
    asked = {name: value for name, value in request.GET.items() if name in form.fields}
    hidden = () if request.GET.get("export") in exports.CONTENT_TYPES else tables.ONLY_EXPORTED
    return list_page(
        request,
        title=" · ".join([title, *map(str, form.subjects.values())]),
        lead=_("%(span)s. What has been settled so far, without VAT and without tests.")
        % {"span": formats.span(form.days)},
        table=tables.ReportTable,
        rows=tables.report_rows(found, names, asked),
        exclude=[*hidden, *(name for name in tables.NAMES if name not in names)],
        empty=_("Nothing has been settled for this choice. Try other months or units."),
        template="settlement/reports/report.html",
        context={
            "form": form,
            "total": Tally.of(by_month.values()),
            "charts": charts.report_charts(charted) if found else [],
        },
    )


@allow(*STAFF)
@require_safe
def spend(request: HttpRequest) -> HttpResponse:
    rows = spend_by_lot(request.user, day_at(timezone.now()))
    return list_page(
        request,
        title=_("Spend by tender"),
        lead=_("What has been settled so far, beside what the awards should cost. Without VAT."),
        table=tables.SpendTable,
        rows=rows,
        empty=_("Nothing has been awarded yet. A tender appears here with its first award."),
        template="settlement/reports/spend.html",
        context={"figure": charts.spend_figure(rows)},
    )


@public
@require_safe
def zone_totals(request: HttpRequest) -> HttpResponse:
    today = day_at(timezone.now())
    form = YearForm(request.GET.dict(), years=open_data.years(today))
    year = form.cleaned_data["year"] if form.is_valid() else None
    return list_page(
        request,
        title=_("Totals and prices by zone"),
        lead=_("What the market paid for each month that has ended, without VAT."),
        table=tables.ZoneTotalsTable,
        rows=open_data.zone_months(year, today) if year else [],
        empty=_("There are no totals for this year. A month appears once it has ended."),
        template="settlement/reports/zone_totals.html",
        context={
            "form": form,
            "year": year,
            "providers": disclosure.LEAST_PROVIDERS,
            "share": formats.percent(disclosure.LARGEST_SHARE_PERCENT),
        },
    )
