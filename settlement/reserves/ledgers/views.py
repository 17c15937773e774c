from datetime import date
from fractions import Fraction

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.calendar.rules import Days
from flex.numbers import rounded
from flex.web import formats
from flex.web.lists import list_page
from settlement.reserves.earnings.tables import ItemTable, item_row
from settlement.reserves.ledgers import queries, tables
from settlement.reserves.results.figures import INPUTS
from settlement.reserves.results.operations import request_settlement
from settlement.reserves.results.queries import current_on, failed_days, ledgers_visible_to
from settlement.reserves.results.wording import WAITS
from tenders.reserves.days.fields import period_label
from tenders.reserves.days.tables import DayFilters


def _overview(request: HttpRequest) -> dict[str, object]:
    return {"failures": failed_days(), "may_settle": access_of(request.user).has(Role.SETTLER)}


@allow(*STAFF)
def ledgers(request: HttpRequest) -> HttpResponse:
    rows = ledgers_visible_to(request.user).filter(is_current=True).defer("packed")
    return list_page(
        request,
        title=_("National settlement"),
        lead=_("In each period, the agents' amounts and the rounding line add up to zero."),
        table=tables.LedgerTable,
        filters=DayFilters(request.GET, rows.order_by("-day")),
        empty=_("No market day has been settled. Each is settled the night after it ends."),
        template="settlement/reserves/ledgers/list.html",
        context=_overview(request),
    )


@allow(*STAFF)
def pending(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("What the national settlement lacks"),
        lead=_("These hold back their periods' imbalances and shares. Every run tries them again."),
        table=tables.LackTable,
        rows=queries.lacks(request.user),
        empty=_("Nothing is pending."),
        template="settlement/reserves/ledgers/list.html",
        context=_overview(request) | {"is_pending_list": True},
    )


@allow(*STAFF)
def ledger(request: HttpRequest, day: date) -> HttpResponse:
    found = get_object_or_404(ledgers_visible_to(request.user), day=day, is_current=True)
    rows = [
        {name: rounded(Fraction(stored)) for name, stored in one.inputs.items()}
        | {"day": day, "period": one.period, "span": found.span_of(one.period)}
        | {"state": _("Pending") if one.missing else ""}
        | {"rounding_cents": one.rounding_cents}
        for one in found.balances
    ]
    return list_page(
        request,
        title=_("Ledger of %(day)s") % {"day": formats.day(day)},
        lead=_(
            "PE is the day-ahead price, ERD the balancing result and W everyone's imbalance. On "
            "average, an excess receives its price and a deficit pays its own."
        ),
        table=tables.BalanceTable,
        rows=rows,
        empty=_("No unit took part in this day."),
        template="settlement/reserves/ledgers/day.html",
    )


@allow(*STAFF)
def period(request: HttpRequest, day: date, number: int) -> HttpResponse:
    found = get_object_or_404(ledgers_visible_to(request.user), day=day, is_current=True)
    if not 1 <= number <= len(found.balances):
        raise Http404
    balance = found.balances[number - 1]
    rows = [
        item_row(result, item)
        for result in current_on(Days(day, day))
        for item in result.items
        if item.period == number
    ]
    amounts = [row["cents"] or 0 for row in rows]
    return list_page(
        request,
        title=_("Ledger of %(day)s") % {"day": formats.day(day)},
        lead=f"{_('Period')} {period_label(number, found.span_of(number))}",
        table=ItemTable,
        rows=rows,
        exclude=("span",),
        empty=_("This period has no items."),
        template="settlement/reserves/ledgers/period.html",
        context={
            "day": day,
            "balance": balance,
            "paid": sum(cents for cents in amounts if cents > 0),
            "charged": sum(cents for cents in amounts if cents < 0),
            "total": sum(amounts) + (balance.rounding_cents or 0),
            "missing": [(unit, WAITS[reason]) for unit, reason in balance.missing],
            "inputs": [(INPUTS[k].label, INPUTS[k].text(v)) for k, v in balance.inputs.items()],
        },
    )


@allow(Role.SETTLER)
@require_POST
def settle_now(request: HttpRequest) -> HttpResponse:
    request_settlement(by=request.user)
    messages.success(request, _("The market days are being settled. Reload this page in a moment."))
    return redirect("settlement:reserve-ledgers")
