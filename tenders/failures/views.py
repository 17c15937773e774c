from datetime import timedelta

from django.contrib import messages
from django.db.models import Min, Q
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.calendar.rules import day_at
from flex.errors import Refusal
from flex.web.formats import worded
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.models import Unavailability
from tenders.dispatch.pages import form_page
from tenders.failures import forms, operations, queries
from tenders.failures.models import Failure
from tenders.failures.tables import FailureFilter, FailureTable

_USUAL_TIME = timedelta(days=7)
handlers = allow(*operations.HANDLERS)


@allow(*STAFF, *MEMBERS)
def failures(request: HttpRequest) -> HttpResponse:
    awaited = Q(measures__responded_at=None, state=Failure.State.OPEN)
    rows = queries.visible_to(request.user).annotate(due_on=Min("measures__due_on", filter=awaited))
    return list_page(
        request,
        title=_("Service failures"),
        lead=_("Each failure opens a case, in which the operator may require measures."),
        table=FailureTable,
        filters=FailureFilter(
            request.GET, rows.select_related("contract__provider").order_by("-start")
        ),
        empty=_("No service has failed."),
        exclude=() if access_of(request.user).is_staff else ("provider",),
    )


@allow(*STAFF, *MEMBERS)
def failure(request: HttpRequest, pk: int) -> HttpResponse:
    found, access = _failure(request, pk), access_of(request.user)
    is_open = found.state == Failure.State.OPEN
    is_absence = found.cause == Failure.Cause.UNAVAILABLE
    page = {
        "title": f"{found}: {found.get_cause_display()}",
        "failure": found,
        "periods": queries.failed_periods(found),
        "absence": is_absence and Unavailability.objects.filter(pk=found.key).first(),
        "lost_hours": found.lost_hours.order_by("start"),
        "measures": found.measures.all(),
        "today": day_at(timezone.now()),
        "may_handle": is_open and access.has(*operations.HANDLERS),
        "may_respond": is_open and access.has(*ACTING_MEMBERS),
    }
    return render(request, "tenders/failures/failure.html", page)


@handlers
@require_POST
def lost_hours(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        operations.record_lost_hours(failure=_failure(request, pk), by=request.user)
    except Refusal as refusal:
        messages.error(request, worded(refusal))
    return redirect("tenders:failure", pk)


@handlers
def require(request: HttpRequest, pk: int) -> HttpResponse:
    found, now = _failure(request, pk), timezone.now()
    form = forms.MeasureForm(posted(request), initial={"due_on": day_at(now) + _USUAL_TIME})
    if form.is_valid():
        with refusals_shown_on(form):
            operations.require_measure(failure=found, now=now, by=request.user, **form.cleaned_data)
            return redirect("tenders:failure", pk)
    return _asking(request, form, found, _("Require a measure"))


@handlers
def close(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _failure(request, pk), forms.ClosingForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.close_case(
                failure=found, now=timezone.now(), by=request.user, **form.cleaned_data
            )
            return redirect("tenders:failure", pk)
    waiting = queries.awaited(request.user).filter(failure=found).exists()
    text = _("A measure still has no response. Closing the case drops it.") if waiting else ""
    return _asking(request, form, found, _("Close the case"), text)


@allow(*ACTING_MEMBERS)
def respond(request: HttpRequest, pk: int) -> HttpResponse:
    measure = get_object_or_404(queries.measures_visible_to(request.user), pk=pk)
    form = forms.ResponseForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.respond(
                measure=measure, now=timezone.now(), by=request.user, **form.cleaned_data
            )
            return redirect("tenders:failure", measure.failure_id)
    text = f"{measure.get_kind_display()}. {measure.detail}"
    return _asking(request, form, measure.failure, _("Send the response"), text)


def _asking(
    request: HttpRequest, form: BaseForm, found: Failure, action: str, text: str = ""
) -> HttpResponse:
    return form_page(
        request,
        form,
        title=f"{found}: {action}",
        lead=f"{found.contract.code} · {found.get_cause_display()}",
        text=text,
        button=action,
        back=reverse("tenders:failure", args=[found.pk]),
    )


def _failure(request: HttpRequest, pk: int) -> Failure:
    visible = queries.visible_to(request.user).select_related("contract__provider", "instruction")
    return get_object_or_404(visible, pk=pk)
