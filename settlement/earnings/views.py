from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Viewer, access_of
from flex.calendar.rules import Days, day_at, start_of
from flex.web.lists import list_page
from settlement.earnings import queries
from settlement.earnings.availability import Hours, day_rows, terms_of
from settlement.earnings.forms import EarningsForm, InstructionFilter
from settlement.earnings.months import (
    earnings_figure,
    month_after,
    month_before,
    month_name,
    months_of,
)
from settlement.earnings.tables import InstructionTable, UnitTable
from settlement.payments import queries as results
from settlement.runs.models import UnitProgress
from tenders.contracts import queries as contracts
from tenders.dispatch import queries as dispatch

MONTHS_CHARTED = 12
LATEST_INSTRUCTIONS = 10


@allow(*STAFF, *MEMBERS)
def earnings(request: HttpRequest) -> HttpResponse:
    user, for_staff = request.user, access_of(request.user).is_staff
    today = day_at(timezone.now())
    months = months_of(queries.settled_days(user) or Days(today, today))
    asked = {"month": f"{months[-1]:%Y-%m}", **request.GET.dict()}
    form = EarningsForm(asked, months=months, for_staff=for_staff)
    form.is_valid()
    month = form.cleaned_data.get("month") or months[-1]
    provider = form.cleaned_data.get("provider")
    provider_id = provider.pk if provider else None
    charted = _year_around(month, months)
    earned = queries.earned(user, charted, provider_id)
    sums = _sums_by_month(earned, Days(month, charted.last))
    exclude = () if for_staff and not provider else ("provider",)
    page = {
        "form": form,
        "month": month,
        "sums": sums[month],
        "months": list(reversed(sums.items())) if earned else [],
        "all_months": queries.sums_of(earned.values()),
        "figure": earnings_figure(sums),
        **_latest_instructions(user, Days.month_of(month), provider_id, exclude),
    }
    return list_page(
        request,
        title=_("Earnings, %(month)s") % {"month": month_name(month)},
        lead=_("What has been settled so far, without VAT. Late readings can still change it."),
        table=UnitTable,
        rows=queries.earned_by_unit(user, month, provider_id),
        exclude=exclude,
        empty=_("Nothing has been settled for this month. Each day is settled the night after."),
        template="settlement/earnings/earnings.html",
        context=page,
    )


@allow(*STAFF, *MEMBERS)
def unit_month(request: HttpRequest, pk: int, month: date) -> HttpResponse:
    visible = contracts.visible_to(request.user).select_related("provider")
    contract, days = get_object_or_404(visible, pk=pk), Days.month_of(month)
    [totals] = results.unit_totals([contract], days)
    called = _instructions_on(request.user, days).filter(contract=contract).order_by("start")
    progress = UnitProgress.objects.filter(contract=contract).first()
    settled_to = progress.settled_to if progress else None
    page = {
        "title": f"{contract.code} · {month_name(month)}",
        "contract": contract,
        "month": month,
        "previous": month_before(month) if contract.first_day < days.first else None,
        "next": month_after(month) if days.last < contract.last_day else None,
        "settled_to": settled_to if settled_to and days.first <= settled_to < days.last else None,
        "totals": totals,
        "hours": Hours(totals.days),
        "days": day_rows(totals.days, request.user),
        "terms": terms_of(totals.days),
        "instructions": _plain_table(called, exclude=("unit", "provider")),
    }
    return render(request, "settlement/earnings/unit_month.html", page)


@allow(*STAFF, *MEMBERS)
def payments(request: HttpRequest) -> HttpResponse:
    for_staff = access_of(request.user).is_staff
    rows = queries.instructions_with_results(request.user)
    return list_page(
        request,
        title=_("Payments by instruction"),
        lead=_("Open an instruction to see how its payment was worked out."),
        table=InstructionTable,
        filters=InstructionFilter(request.GET, rows, for_staff=for_staff),
        exclude=() if for_staff else ("provider",),
        empty=_("There are no instructions yet. They appear here as the operator issues them."),
        template="settlement/list.html",
        as_many=dispatch.visible_to(request.user),
    )


def _year_around(month: date, months: list[date]) -> Days:
    """Return the latest twelve months or, for a month before them, the twelve from it on."""
    first = min(months.index(month), max(len(months) - MONTHS_CHARTED, 0))
    return Days(months[first], Days.month_of(months[first:][:MONTHS_CHARTED][-1]).last)


def _sums_by_month(earned: dict[date, queries.Sums], at_least: Days) -> dict[date, queries.Sums]:
    days = Days(min([at_least.first, *earned]), at_least.last)
    return {month: earned.get(month, queries.Sums()) for month in months_of(days)}


def _instructions_on(user: Viewer, days: Days) -> QuerySet[Any]:
    start, end = start_of(days.period.start), start_of(days.period.end)
    return queries.instructions_with_results(user).filter(start__gte=start, start__lt=end)


def _latest_instructions(
    user: Viewer, days: Days, provider_id: int | None, exclude: tuple[str, ...]
) -> dict[str, object]:
    rows = _instructions_on(user, days)
    query: dict[str, object] = {"since": days.first, "until": days.last}
    if provider_id is not None:
        rows, query["provider"] = rows.filter(contract__provider=provider_id), provider_id
    return {
        "instructions": _plain_table(rows[:LATEST_INSTRUCTIONS], exclude=exclude),
        "instructions_url": f"{reverse('settlement:payments')}?{urlencode(query)}",
    }


def _plain_table(rows: QuerySet[Any], *, exclude: tuple[str, ...]) -> InstructionTable:
    return InstructionTable(
        list(rows),
        exclude=exclude,
        orderable=False,
        template_name="flex/web/table.html",
        empty_text=_("There are no instructions in this month."),
    )
