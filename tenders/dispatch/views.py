"""Instructions: their list, their page, and each thing that can be done to one."""

from collections.abc import Callable

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.errors import Refusal
from flex.web.formats import worded
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from tenders.dispatch import forms, operations, queries
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.checks import check_period, period_between
from tenders.dispatch.errors import AmendedSince
from tenders.dispatch.models import Instruction
from tenders.dispatch.pages import (
    Shown,
    coming_hour,
    form_page,
    steps_of,
    units_in_force,
    warnings_about,
)
from tenders.dispatch.rules import Kind, cost_cents
from tenders.dispatch.tables import InstructionFilter, InstructionTable

_CAUSES = {
    "issued": pgettext_lazy("instruction", "Issued"),
    "amended": pgettext_lazy("instruction", "Amended"),
    "cancelled": pgettext_lazy("instruction", "Cancelled"),
    "ceased": gettext_lazy("Ordered to cease"),
    "accepted": pgettext_lazy("instruction", "Accepted"),
    "declined": pgettext_lazy("instruction", "Declined"),
    "accepted_by_phone": gettext_lazy("Accepted by phone"),
    "declined_by_phone": gettext_lazy("Declined by phone"),
}
_OTHER_CAUSE = gettext_lazy("Revised for settlement")
issuers = allow(Role.DISPATCHER, Role.REVIEWER)


@allow(*STAFF, *MEMBERS)
def instructions(request: HttpRequest) -> HttpResponse:
    access = access_of(request.user)
    rows = queries.with_status(queries.visible_to(request.user), timezone.now())
    return list_page(
        request,
        title=_("Instructions"),
        table=InstructionTable,
        filters=InstructionFilter(
            request.GET, rows.select_related("contract__provider").order_by("-start")
        ),
        empty=_("No instruction has been issued yet. Each will appear here as it is sent."),
        exclude=() if access.is_staff else ("provider",),
        template="tenders/dispatch/list.html",
        context={"add": access.has(Role.DISPATCHER) and (_("Instruct one unit"), "tenders:issue")},
    )


@allow(*STAFF, *MEMBERS)
def instruction(request: HttpRequest, pk: int) -> HttpResponse:
    found, access = _instruction(request, pk), access_of(request.user)
    shown = Shown(found, timezone.now())
    title = _("Test %(code)s") if found.kind == Kind.TEST else _("Instruction %(code)s")
    versions = found.versions.select_related("user").order_by("-number")
    page = {
        "title": title % {"code": found.code},
        "instruction": found,
        "shown": shown,
        "cents": cost_cents(shown.steps, found.contract.utilisation_price),
        "versions": [(v, _CAUSES.get(v.cause, _OTHER_CAUSE), steps_of(v)) for v in versions],
        "failures": found.failures.all(),
        "is_staff": access.is_staff,
        "may_answer": access.has(*ACTING_MEMBERS),
        "may_change": access.has(*operations.roles_for(found.kind)),
    }
    return render(request, "tenders/dispatch/instruction.html", page)


@allow(*ACTING_MEMBERS)
@require_POST
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _instruction(request, pk), forms.OwnAnswerForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Your answer could not be read, so it was not sent. Try again."))
        return redirect("tenders:instruction", pk)
    try:
        found = operations.answer_instruction(
            instruction=found, now=timezone.now(), by=request.user, **form.cleaned_data
        )
    except Refusal as refusal:
        messages.error(request, worded(refusal))
    else:
        done = _("You declined it.") if found.declined else _("You accepted it.")
        messages.success(request, done)
    return redirect("tenders:instruction", pk)


@allow(Role.DISPATCHER)
def issue(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    units = units_in_force(request.user, now)
    form = forms.IssueForm(posted(request), units=units, initial=coming_hour(now))
    warning = ""
    if form.is_valid():
        data = form.cleaned_data
        with refusals_shown_on(form):
            period = period_between(data["start"], data["end"])
            check_period(period, now)
            warning = " ".join(map(worded, warnings_about([data["contract"]], period)))
            if not warning or request.POST.get("warned_of") == warning:
                issued = operations.issue_instruction(
                    contract=data["contract"],
                    kind=Kind.SERVICE,
                    period=period,
                    power_w=data["power_w"],
                    now=now,
                    by=request.user,
                )
                return redirect("tenders:instruction", issued.pk)
    return form_page(
        request,
        form,
        title=_("Instruct one unit"),
        lead=_("This passes over the desk’s order by price, and any unavailability."),
        button=_("Issue it all the same") if warning else _("Issue the instruction"),
        warning=warning,
        back=reverse("tenders:instructions"),
    )


@issuers
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    found = _changeable(request, pk)
    initial = {"start": found.start, "end": found.end, "seen_version": found.version}
    form = forms.AmendForm(posted(request), initial=initial)
    if found.start <= timezone.now() and "start" not in request.POST:
        del form.fields["start"]
    return _change(request, found, form, operations.amend_instruction, _("Amend"))


@issuers
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _changeable(request, pk), forms.CancelForm(posted(request))
    return _change(request, found, form, operations.cancel_instruction, _("Cancel the instruction"))


@issuers
def cease(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _changeable(request, pk), forms.CeaseForm(posted(request))
    return _change(request, found, form, operations.cease_instruction, _("Order to cease"))


@issuers
def phone(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _changeable(request, pk), forms.PhoneForm(posted(request))
    return _change(request, found, form, operations.record_phone_answer, _("Record a phone answer"))


def _change(
    request: HttpRequest,
    found: Instruction,
    form: BaseForm,
    operation: Callable[..., Instruction],
    action: str,
) -> HttpResponse:
    now, back = timezone.now(), reverse("tenders:instruction", args=[found.pk])
    if form.is_valid():
        with refusals_shown_on(form):
            try:
                changed = operation(
                    instruction=found, now=now, by=request.user, **form.cleaned_data
                )
            except AmendedSince as refusal:  # The form is out of date, so it is not shown again.
                messages.error(request, worded(refusal))
                return redirect(back)
            if changed.version == found.version:
                messages.info(request, _("It already stood like that, so nothing changed."))
            else:
                messages.success(request, _("Done. The provider is being told."))
            return redirect(back)
    title = f"{found.code}: {action}"
    return form_page(request, form, title=title, button=action, back=back, shown=Shown(found, now))


def _instruction(request: HttpRequest, pk: int) -> Instruction:
    visible = queries.visible_to(request.user).select_related("contract__provider")
    return get_object_or_404(visible, pk=pk)


def _changeable(request: HttpRequest, pk: int) -> Instruction:
    found = _instruction(request, pk)
    if not access_of(request.user).has(*operations.roles_for(found.kind)):
        raise PermissionDenied
    return found
