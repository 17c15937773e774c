from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.pages import form_page
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.web.forms import refusals_announced, refusals_shown_on
from flex.web.lists import list_page
from settlement.disputes import queries as disputes
from settlement.disputes.operations import CLAIMANTS, may_be_contested
from settlement.statements import exports, queries
from settlement.statements.forms import InvoiceAndPaymentForm, InvoiceForm
from settlement.statements.invoicing import INVOICERS, record_invoice, record_payment
from settlement.statements.kinds import kind_of, offered_codes
from settlement.statements.layout import Layout, full_name_of
from settlement.statements.models import Invoicing
from settlement.statements.rules import Part
from settlement.statements.tables import StatementFilter, StatementTable, unused_columns


@allow(*STAFF, *MEMBERS)
def statements(request: HttpRequest) -> HttpResponse:
    is_staff = access_of(request.user).is_staff
    rows = queries.listed(queries.issued_visible_to(request.user))
    filters = StatementFilter(request.GET, rows.order_by("-month", "number"))
    if not is_staff:
        del filters.filters["provider"]
    return list_page(
        request,
        title=_("Statements"),
        lead=_("The export of this list is the one for accounting.") if is_staff else "",
        table=StatementTable,
        filters=filters,
        exclude=(*unused_columns(rows), *(() if is_staff else ("provider", "nif"))),
        template="settlement/statements/list.html",
        context={"kinds": [kind_of(code) for code in offered_codes() if is_staff]},
        empty=_("No statement yet. The operator issues them after each month ends."),
    )


@allow(*STAFF, *MEMBERS)
def statement(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.visible_to(request.user), pk=pk)
    if (kind := request.GET.get("export", "")) in exports.FORMATS:
        return exports.statement_file(found, kind)
    layout = Layout(found)
    page = {
        "title": layout.kind.numbered % {"number": found.number}
        if found.number
        else _("Draft statement"),
        "statement": found,
        "layout": layout,
        "standing": layout.kind.standing(found, timezone.now()),
        "invoicing": Invoicing.objects.filter(statement=found).first(),
        "may_invoice": found.issued_at and access_of(request.user).has(*INVOICERS),
        "disputes": disputes.visible_to(request.user).filter(line__statement=found).order_by("pk"),
    }
    return render(request, "settlement/statements/statement.html", page)


@allow(*STAFF, *MEMBERS)
def line(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.lines_visible_to(request.user), pk=pk)
    kind, history = kind_of(found.statement.kind), list(queries.history_of(found))
    earlier = [one for one in history if one.statement.month < found.statement.month]
    before = earlier[-1] if earlier and found.part == Part.CORRECTION else None
    own_disputes = disputes.visible_to(request.user).filter(line__in=history).order_by("pk")
    obstacle = kind.claim_obstacle(found, timezone.now())
    page = {
        "title": full_name_of(kind, found),
        "line": found,
        "before": before,
        "fields": [
            (one.label, one.text(before) if before else "", one.text(found))
            for one in kind.headings[found.heading].fields
        ],
        "note": kind.note(found),
        "explanation_url": kind.explanation_url(found),
        "workings": kind.workings(found),
        "obstacle": obstacle,
        "history": history,
        "disputes": own_disputes,
        "may_contest": access_of(request.user).has(*CLAIMANTS)
        and not obstacle
        and may_be_contested(found)
        and not own_disputes.filter(line=found, closed_at=None).exists(),
    }
    return render(request, "settlement/statements/line.html", page)


@allow(*STAFF, *MEMBERS)
def evidence(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(queries.evidence_visible_to(request.user), pk=pk)
    with refusals_announced(request):
        return exports.evidence_file(file, request.user)
    return redirect(file.statement)


@allow(*INVOICERS)
def invoice(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.issued_visible_to(request.user), pk=pk)
    recorded: Any = Invoicing.objects.filter(statement=found).values().first()
    form_class = InvoiceAndPaymentForm if access_of(request.user).is_staff else InvoiceForm
    form = form_class(request.POST if request.method == "POST" else None, initial=recorded)
    if form.is_valid():
        data, now, by = form.cleaned_data, timezone.now(), request.user
        with refusals_shown_on(form), transaction.atomic():
            record_invoice(statement=found, number=data["invoice_number"], by=by)
            if "paid_on" in data:
                record_payment(statement=found, paid_on=data["paid_on"], now=now, by=by)
            messages.success(request, _("It was recorded."))
            return redirect(found)
    title = _("Invoice for statement %(number)s") % {"number": found.number}
    lead = found.provider_details["name"]
    return form_page(request, form, title=title, lead=lead, back=found.get_absolute_url())
