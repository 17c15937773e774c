from datetime import date

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.batches import grouped
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.lists import list_page
from settlement.earnings.forms import EarningsForm
from settlement.earnings.months import month_name
from settlement.reserves.earnings import queries, tables
from settlement.reserves.earnings.explanation import Explanation
from settlement.reserves.results.queries import visible_to
from settlement.reserves.results.rights import Rights
from tenders.reserves.days.fields import period_label


@allow(*STAFF, *MEMBERS)
def earnings(request: HttpRequest) -> HttpResponse:
    for_staff = access_of(request.user).is_staff
    months = queries.settled_months(request.user) or [day_at(timezone.now()).replace(day=1)]
    asked = {"month": f"{months[-1]:%Y-%m}", **request.GET.dict()}
    form = EarningsForm(asked, months=months, for_staff=for_staff)
    form.is_valid()
    month = form.cleaned_data.get("month") or months[-1]
    rows = queries.month_of(request.user, month)
    if provider := form.cleaned_data.get("provider"):
        rows = rows.filter(provider=provider)
    units = [
        {"unit": unit.code, "unit_id": unit.pk, "provider": agent.name, "month": month}
        | {"days": len(own), **vars(queries.sums_of(own))}
        for (unit, agent), own in grouped(((row.unit, row.provider), row) for row in rows).items()
    ]
    return list_page(
        request,
        title=_("National earnings, %(month)s") % {"month": month_name(month)},
        lead=_("Without VAT. A positive amount is paid to the agent, and a negative one by it."),
        table=tables.UnitTable,
        rows=units,
        exclude=() if for_staff else ("provider",),
        empty=_("Nothing has been settled for this month. Each day is settled the night after."),
        template="settlement/reserves/earnings/earnings.html",
        context={"form": form, "sums": queries.sums_of(rows)},
    )


@allow(*STAFF, *MEMBERS)
def unit_month(request: HttpRequest, pk: int, month: date) -> HttpResponse:
    if not (rows := list(queries.month_of(request.user, month).filter(unit=pk))):
        raise Http404
    return list_page(
        request,
        title=f"{rows[0].unit} · {month_name(month)}",
        lead=rows[-1].provider.name,
        table=tables.DayTable,
        rows=rows,
        empty="",
        template="settlement/reserves/earnings/unit_month.html",
        context={"month": month, "sums": queries.sums_of(rows)},
    )


@allow(*STAFF, *MEMBERS)
def day(request: HttpRequest, pk: int) -> HttpResponse:
    result = get_object_or_404(visible_to(request.user).select_related("unit"), pk=pk)
    form = tables.HeadingForm(request.GET.dict(), items=result.items)
    heading = form.cleaned_data["heading"] if form.is_valid() else ""
    versions = visible_to(request.user).filter(unit=result.unit_id, day=result.day)
    return list_page(
        request,
        title=f"{result.unit} · {formats.day(result.day)}",
        lead=_("The market day runs from 23:00 to 23:00. Each line opens to its formula."),
        table=tables.ItemTable,
        rows=[tables.item_row(result, one) for one in result.items if heading in ("", one.heading)],
        exclude=("unit",),
        empty=_("This version has no items."),
        template="settlement/reserves/earnings/day.html",
        context={
            "result": result,
            "form": form,
            "sums": queries.sums_of([result]),
            "versions": versions.defer("packed").order_by("-version"),
        },
    )


@allow(*STAFF, *MEMBERS)
def item(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    results = visible_to(request.user).select_related("unit")
    result = get_object_or_404(results, pk=pk)
    if (found := result.item(key)) is None:
        raise Http404
    current = results.get(unit=result.unit_id, day=result.day, is_current=True)
    for_staff = access_of(request.user).is_staff
    explanation = Explanation(found, Rights(for_staff=for_staff).barred_cpes(result, found))
    page = {
        "title": explanation.heading,
        "result": result,
        "item": found,
        "explanation": explanation,
        "period": period_label(found.period, result.span_of(found.period)),
        "current": current,
        "current_item": current.item(key),
        "for_staff": for_staff,
    }
    return render(request, "settlement/reserves/earnings/item.html", page)
