from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.web.forms import refusals_shown_on
from flex.web.lists import list_page
from settlement.disputes import operations, queries
from settlement.disputes.forms import ClaimForm, DecisionForm, MessageForm
from settlement.disputes.models import Dispute
from settlement.disputes.operations import CLAIMANTS
from settlement.disputes.tables import DisputeFilter, DisputeTable
from settlement.statements.kinds import kind_of
from settlement.statements.layout import full_name_of
from settlement.statements.queries import lines_visible_to


@allow(*STAFF, *MEMBERS)
def disputes(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Disputes"),
        table=DisputeTable,
        filters=DisputeFilter(request.GET, queries.visible_to(request.user).order_by("-pk")),
        exclude=() if access_of(request.user).is_staff else ("provider",),
        empty=_("No disputes. A provider opens one from a line of a statement."),
    )


@allow(*CLAIMANTS)
def contest(request: HttpRequest, pk: int) -> HttpResponse:
    line = get_object_or_404(lines_visible_to(request.user), pk=pk)
    form = ClaimForm(request.POST, request.FILES) if request.method == "POST" else ClaimForm()
    if form.is_valid():
        with refusals_shown_on(form):
            now, by = timezone.now(), request.user
            opened = operations.open_dispute(line=line, **form.cleaned_data, now=now, by=by)
            messages.success(request, _("The operator has been told."))
            return redirect(opened)
    kind = kind_of(line.statement.kind)
    page = {
        "title": _("Contest this line"),
        "name": full_name_of(kind, line),
        "line": line,
        "terms": kind.claim_terms(line.statement, timezone.now()),
        "form": form,
    }
    return render(request, "settlement/disputes/contest.html", page)


@allow(*STAFF, *MEMBERS)
def dispute(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.visible_to(request.user), pk=pk)
    line, access = found.line, access_of(request.user)
    kind, action = kind_of(line.statement.kind), request.POST.get("action")
    decides = access.has(Role.SETTLER)
    answer = (
        MessageForm(request.POST, request.FILES)
        if action in ("answer", "withdraw")
        else MessageForm()
    )
    decision = DecisionForm(
        request.POST if action in ("uphold", "reject") else None,
        kind.remedies(line) if decides else {},
    )
    if (form := answer if answer.is_bound else decision).is_valid():
        with refusals_shown_on(form):
            _act(request, found, form)
            return redirect(found)
    page = {
        "title": _("Dispute %(dispute)s") % {"dispute": found},
        "dispute": found,
        "line": line,
        "name": full_name_of(kind, line),
        "terms": kind.claim_terms(line.statement, found.opened_at),
        "note": kind.note(line),
        "current_cents": kind.current_cents(line),
        "explanation_url": kind.explanation_url(line),
        "thread": found.messages.prefetch_related("documents"),
        "corrections": queries.corrections_of(found),
        "answer": answer,
        "decision": decision,
        "decides": decides,
        "claims": access.has(*CLAIMANTS),
    }
    return render(request, "settlement/disputes/dispute.html", page)


def _act(request: HttpRequest, found: Dispute, form: MessageForm | DecisionForm) -> None:
    data, now, by = form.cleaned_data, timezone.now(), request.user
    match request.POST["action"]:
        case "answer":
            operations.answer_dispute(dispute=found, **data, now=now, by=by)
        case "withdraw":
            operations.withdraw_dispute(dispute=found, **data, now=now, by=by)
        case "uphold":
            operations.uphold_dispute(dispute=found, **data, now=now, by=by)
        case "reject":
            operations.reject_dispute(dispute=found, text=data["text"], now=now, by=by)
