from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Case, Count, Max, QuerySet, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.assets import queries
from flex.assets.claims import operations
from flex.assets.claims.forms import BulkDecisionForm, DecisionForm, EndForm
from flex.assets.claims.tables import ClaimFilter, ClaimTable
from flex.assets.models import Claim
from flex.assets.views import form_page
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page


@allow(*STAFF)
@form_page
def claims(request: HttpRequest) -> HttpResponse:
    may_decide = _may_decide(request)
    rows = queries.with_rivals(_visible(request), day_at(timezone.now()))
    waiting_first = Case(When(status=Claim.Status.WAITING, then=0), default=1)
    filters = ClaimFilter(request.GET, rows.order_by(waiting_first, "pk"))
    waiting = (rows.none() if filters.errors else filters.qs).filter(status=Claim.Status.WAITING)
    found = waiting.aggregate(waiting=Count("pk"), newest=Max("pk", default=0))
    form = BulkDecisionForm(posted(request), waiting=found["waiting"], newest=found["newest"] or 0)
    if form.is_valid():
        chosen = waiting.filter(pk__lte=form.cleaned_data["newest"])
        if form.cleaned_data["scope"] == "ticked":
            chosen = chosen.filter(pk__in=form.cleaned_data["claims"])
        with refusals_shown_on(form):
            _decide(request, form, chosen)
            return redirect(request.get_full_path())

    class Table(ClaimTable):
        ticked = request.POST.getlist("claims")

    return list_page(
        request,
        title=_("Rights to CPEs"),
        lead=_("A provider sees none of a meter’s data until its right to the CPE is confirmed."),
        table=Table,
        filters=filters,
        exclude=() if may_decide and found["waiting"] else ("tick",),
        empty=_("No provider has claimed a CPE yet. Claims appear here as assets are added."),
        template="flex/assets/claims.html",
        context={"form": form if may_decide and (found["waiting"] or form.is_bound) else None},
    )


@allow(*STAFF)
@form_page
def claim(request: HttpRequest, pk: int) -> HttpResponse:
    may_decide = _may_decide(request)
    found = get_object_or_404(_visible(request), pk=pk)
    is_right = found.status == Claim.Status.CONFIRMED
    if "decision" in request.POST and is_right:  # A second click on the same button.
        messages.info(request, _("This claim has already been confirmed."))
        return redirect("flex:claim", pk)
    form = (EndForm if is_right else DecisionForm)(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            if isinstance(form, DecisionForm):
                _decide(request, form, Claim.objects.filter(pk=pk))
            else:
                operations.end_right(claim=found, **form.cleaned_data, by=request.user)
                messages.success(request, _("The right was ended."))
            return redirect("flex:claim", pk)
    is_open = is_right or found.status == Claim.Status.WAITING
    page = {
        "title": found.cpe,
        "claim": found,
        "others": _visible(request).filter(cpe=found.cpe).exclude(pk=pk).order_by("-pk"),
        "form": form if may_decide and is_open else None,
    }
    return render(request, "flex/assets/claim.html", page)


def _visible(request: HttpRequest) -> QuerySet[Claim]:
    return queries.claims_visible_to(request.user).select_related("asset__provider")


def _may_decide(request: HttpRequest) -> bool:
    may = access_of(request.user).has(Role.REVIEWER)
    if request.method == "POST" and not may:
        raise PermissionDenied
    return may


def _decide(request: HttpRequest, form: DecisionForm, chosen: QuerySet[Claim]) -> None:
    if form.refuses:
        reason = form.cleaned_data["reason"]
        count = operations.refuse_claims(claims=chosen, reason=reason, by=request.user)
        text = _("Claims refused: %(count)s.")
    else:
        count = operations.confirm_claims(claims=chosen, days=form.days, by=request.user)
        text = _("Rights confirmed: %(count)s.")
    messages.success(request, text % {"count": formats.number(count)})
