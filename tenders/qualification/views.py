from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.calendar.rules import quarter_at
from flex.web import formats
from flex.web.forms import bound
from tenders.contracts.pages import progress_or_404, step_page
from tenders.contracts.signing import endings
from tenders.contracts.signing.forms import NoticeForm
from tenders.contracts.steps import TESTERS
from tenders.dispatch import queries as instructions
from tenders.dispatch.models import Instruction
from tenders.dispatch.operations import cancel_instruction
from tenders.dispatch.rules import Kind
from tenders.qualification import forms, operations

_TIME_TO_FILL_IN = timedelta(minutes=5)


@allow(*TESTERS)
def schedule(request: HttpRequest, pk: int) -> HttpResponse:
    progress, now = progress_or_404(request, pk), timezone.now()
    contract, minutes = progress.contract, progress.response_minutes(now)
    earliest = formats.lisbon(quarter_at(now + timedelta(minutes=minutes) + _TIME_TO_FILL_IN) + 1)
    initial = {"day": earliest.date(), "start": earliest.time(), "minutes": 60}
    lead = _("It asks for the full %(power)s, need not lie in a service window, and is not paid.")
    return step_page(
        request,
        progress,
        title=_("Schedule a test"),
        lead=lead % {"power": formats.kw(contract.flexible_w)},
        form=bound(
            request,
            forms.ScheduleForm,
            initial=initial | {"response_minutes": minutes},
            sets_response=progress.is_preparing and not progress.draft,
        ),
        button=_("Send the test instruction"),
        act=lambda data, now: operations.schedule_test(
            contract=contract, now=now, by=request.user, **data
        ),
        done=_("The test is scheduled, and the provider has its instruction."),
    )


@allow(*TESTERS)
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    test = _test_or_404(request, pk)
    return step_page(
        request,
        progress_or_404(request, test.contract_id),
        title=_("Cancel the test"),
        lead=formats.span(test.period),
        form=bound(request, forms.ReasonForm),
        button=_("Cancel the test"),
        act=lambda data, now: cancel_instruction(
            instruction=test, now=now, by=request.user, **data
        ),
        done=_("The test was cancelled."),
    )


@allow(*TESTERS)
def waive(request: HttpRequest, pk: int) -> HttpResponse:
    test, form = _test_or_404(request, pk), bound(request, forms.ReasonForm)
    page = step_page(
        request,
        progress_or_404(request, test.contract_id),
        title=_("Waive criterion f"),
        lead=_("Small meters record no reactive power. Without this criterion, the test passes."),
        form=form,
        button=_("Waive criterion f"),
        act=lambda data, now: operations.waive_reactive(
            test=test, now=now, by=request.user, **data
        ),
        done=_("Criterion f was waived."),
    )
    if form.is_valid():  # Only settlement gives verdicts, so the request goes on to it.
        return redirect("settlement:work-out-test", test.pk, preserve_request=True)
    return page


@allow(*TESTERS)
def agree_day(request: HttpRequest, pk: int) -> HttpResponse:
    progress = progress_or_404(request, pk)
    return step_page(
        request,
        progress,
        title=_("Agree another date"),
        lead=_("It replaces the regulation’s deadline, and the provider is told."),
        form=bound(request, forms.DayForm, initial={"day": progress.last_test_day}),
        button=_("Save the date"),
        act=lambda data, now: operations.agree_test_day(
            contract=progress.contract, now=now, by=request.user, **data
        ),
        done=_("The date was saved."),
    )


@allow(*TESTERS)
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    progress = progress_or_404(request, pk)
    warning = _("The award ends for good, and passes to the next bid if there is one.")
    if progress.is_in_force:
        warning = _("The service ends today, for good. What it has earned is still paid.")
    return step_page(
        request,
        progress,
        title=_("Remove the unit"),
        lead=_("Failures in a row: %(count)s.") % {"count": progress.failures},
        warning=warning,
        form=bound(request, NoticeForm),
        button=_("Remove the unit"),
        final=True,
        act=lambda data, now: endings.remove_unit(
            contract=progress.contract, now=now, by=request.user, **data
        ),
        done=_("The unit was removed."),
    )


@allow(*TESTERS)
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    progress = progress_or_404(request, pk)
    return step_page(
        request,
        progress,
        title=_("Revoke the award"),
        lead=_("An award can be revoked only when its last day ends with no test passed."),
        warning=_("The award ends for good, and passes to the next bid if there is one."),
        form=bound(request, NoticeForm),
        button=_("Revoke the award"),
        final=True,
        act=lambda data, now: endings.revoke(
            contract=progress.contract, now=now, by=request.user, **data
        ),
        done=_("The award was revoked."),
    )


def _test_or_404(request: HttpRequest, pk: int) -> Instruction:
    return get_object_or_404(instructions.visible_to(request.user), kind=Kind.TEST, pk=pk)
