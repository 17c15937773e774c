from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.calendar.rules import Days
from flex.web.forms import refusals_shown_on
from settlement.closing import operations, queries
from settlement.closing.forms import ExclusionForm, ResultsForm
from settlement.closing.kind import Flexibility
from settlement.closing.listing import listed, why
from settlement.closing.models import Review
from settlement.gaps.queries import gaps_in, watched_assets
from settlement.payments import queries as results
from settlement.payments.models import InstructionResult
from settlement.statements import queries as statements

MOST_LISTED = 200
"""Of each obstacle. The rest appear as these are resolved."""


@allow(*STAFF)
def closing(request: HttpRequest) -> HttpResponse:
    return _closing_page(request, None)


@allow(Role.SETTLER)
def resolve_many(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("settlement:closing")
    form = ResultsForm(request.POST)
    return (
        redirect("settlement:closing") if _decided(request, form) else _closing_page(request, form)
    )


@allow(Role.SETTLER)
def resolve(request: HttpRequest, pk: int) -> HttpResponse:
    """Show one result with the decisions that are open on it."""
    visible = results.visible_to(request.user).select_related("instruction", "contract__provider")
    result = get_object_or_404(visible, pk=pk)
    excluding = "exclusion-reason" in request.POST
    posted = request.POST if request.method == "POST" else None
    review = ResultsForm(None if excluding else posted)
    exclusion = ExclusionForm(posted if excluding else None, result)
    if _decided(request, review) or _excluded(request, exclusion, result):
        return redirect("settlement:instruction", result.instruction_id)
    reviews = Review.objects.filter(result__instruction=result.instruction_id)
    page = {
        "title": _("Resolve instruction %(code)s") % {"code": result.instruction.code},
        "result": result,
        "why": why(result.reason, result.flags),
        "review": review,
        "exclusion": exclusion,
        "can_exclude": result.contract.assets.count() > 1,
        "reviews": reviews.select_related("result", "user").defer("result__explanation"),
    }
    return render(request, "settlement/closing/resolve.html", page)


def _decided(request: HttpRequest, form: ResultsForm) -> bool:
    if not form.is_valid():
        return False
    data, now, by = form.cleaned_data, timezone.now(), request.user
    chosen, reason = list(data["results"]), data["reason"]
    with refusals_shown_on(form):
        if data["action"] == "exclude":
            operations.exclude_lacking_assets(results=chosen, reason=reason, now=now, by=by)
        else:
            withhold = data["action"] == "withhold"
            operations.review_payments(
                results=chosen, withhold=withhold, reason=reason, now=now, by=by
            )
        messages.success(request, _("The decision was recorded."))
    return not form.errors


def _excluded(request: HttpRequest, form: ExclusionForm, result: InstructionResult) -> bool:
    if not form.is_valid():
        return False
    with refusals_shown_on(form):
        now = timezone.now()
        operations.exclude_assets(result=result, **form.cleaned_data, now=now, by=request.user)
        messages.success(request, _("The decision was recorded."))
    return not form.errors


def _gap_count(request: HttpRequest, days: Days) -> int | None:
    """Count only when asked, as the page does once it is shown: it may read each meter's month."""
    if "gaps" not in request.GET:
        return None
    assets = watched_assets(request.user, days).filter(provides_flexibility=True)
    return len(gaps_in(request.user, assets, days, until=days.period.end))


def _closing_page(request: HttpRequest, posted: ResultsForm | None) -> HttpResponse:
    kind = Flexibility()
    month = statements.month_to_close(kind, timezone.now())
    closed = statements.closings_visible_to(request.user).filter(kind=kind.code)
    page: dict[str, Any] = {
        "title": _("Close the month"),
        "kind": kind,
        "month": month,
        "draft": statements.draft_of(kind),
        "closed": closed.exclude(approved_at=None).order_by("-month")[:24],
        "may_act": access_of(request.user).has(Role.SETTLER),
        "posted": posted,
    }
    if month:
        days = Days.month_of(month)
        flagged, pending = queries.results_to_review(month), queries.pending_results(month)
        excluding = request.POST.get("action") == "exclude"
        first = [one.pk for one in flagged[:MOST_LISTED]]
        to_review = queries.service_results(month).filter(pk__in=first)
        ticked = set(request.POST.getlist("results"))
        page |= {
            "days": days,
            "is_settled": queries.is_settled(month, trust_earlier=True),
            "flagged": listed(to_review, ticked),
            "flagged_count": len(flagged),
            "pending": listed(pending[:MOST_LISTED], ticked),
            "pending_count": pending.count(),
            "gap_count": _gap_count(request, days),
            "review": posted if posted and not excluding else ResultsForm(),
            "exclusion": posted if posted and excluding else ResultsForm(),
        }
        page["exclusion"].auto_id = "exclusion_%s"
    return render(request, "settlement/closing/closing.html", page)
