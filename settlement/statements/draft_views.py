"""Preparing, approving and discarding a month's statements, of any kind."""

from datetime import date

from django.contrib import messages
from django.db.models import Count, Q, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.web.forms import refusals_announced
from flex.web.lists import list_page
from settlement.earnings.months import month_name
from settlement.statements import operations, queries
from settlement.statements.kinds import kind_of, offered_codes
from settlement.statements.models import Line
from settlement.statements.rules import Part
from settlement.statements.tables import StatementTable, unused_columns


@allow(Role.SETTLER)
@require_POST
def prepare(request: HttpRequest, code: str, month: date) -> HttpResponse:
    if code not in offered_codes():
        raise Http404
    kind, now = kind_of(code), timezone.now()
    with refusals_announced(request):
        return redirect(operations.prepare_month(kind=kind, month=month, now=now, by=request.user))
    return redirect(kind.closing_route)


@allow(*STAFF)
def closed_month(request: HttpRequest, pk: int) -> HttpResponse:
    closing = get_object_or_404(queries.closings_visible_to(request.user), pk=pk)
    rows = queries.visible_to(request.user).filter(closing=closing)
    counts = Line.objects.filter(statement__closing=closing).aggregate(
        corrections=Count("pk", filter=Q(part=Part.CORRECTION)),
        pending=Count("pk", filter=Q(pending=True)),
    )
    sums = rows.aggregate(net=Sum("net_cents", default=0), vat=Sum("vat_cents", default=0))
    return list_page(
        request,
        title=_("Statements for %(month)s") % {"month": month_name(closing.month)},
        table=StatementTable,
        rows=queries.listed(rows).order_by("provider", "activity"),
        exclude=(
            *unused_columns(rows),
            *(() if closing.approved_at else ("issued", "invoice", "paid_on")),
        ),
        empty=_("No provider has anything to be stated for this month."),
        template="settlement/statements/closed_month.html",
        context={
            "closing": closing,
            "kind": kind_of(closing.kind),
            "figures": {**counts, **sums, "total": sums["net"] + sums["vat"]},
            "may_act": access_of(request.user).has(Role.SETTLER) and not closing.approved_at,
            "may_approve": operations.may_approve(closing, request.user),
        },
    )


@allow(Role.SETTLER)
@require_POST
def approve(request: HttpRequest, pk: int) -> HttpResponse:
    closing = queries.closings_visible_to(request.user).filter(pk=pk).first()
    if closing is None:
        messages.error(request, _("These drafts were discarded or replaced."))
        return redirect("settlement:statements")
    with refusals_announced(request):
        operations.approve_month(closing=closing, now=timezone.now(), by=request.user)
        messages.success(request, _("The statements were issued, and their providers notified."))
        return redirect(closing)
    return redirect(kind_of(closing.kind).closing_route)


@allow(Role.SETTLER)
@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    closing = get_object_or_404(queries.closings_visible_to(request.user), pk=pk)
    with refusals_announced(request):
        operations.discard_draft(closing=closing, by=request.user)
        messages.success(request, _("The drafts were discarded."))
    return redirect(kind_of(closing.kind).closing_route)
