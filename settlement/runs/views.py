from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.errors import Refusal
from flex.web import formats
from flex.web.lists import list_page
from settlement.runs import queries, tables
from settlement.runs.market_days import is_of_a_market_day
from settlement.runs.on_demand import JUDGES, judge_test
from settlement.runs.operations import request_run
from tenders.dispatch import queries as instructions


@allow(*STAFF)
def runs(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Settlement runs"),
        lead=_(
            "Each night a run settles what has ended, retries what is pending, and works out "
            "again whatever new data affects."
        ),
        table=tables.RunTable,
        filters=tables.RunFilter(request.GET, queries.runs_at(request.user, timezone.now())),
        empty=_("There has been no run yet. The first starts tonight, if a worker is running."),
        template="settlement/runs/runs.html",
        context={"may_settle": access_of(request.user).has(Role.SETTLER)},
    )


@allow(*STAFF)
def run(request: HttpRequest, pk: int) -> HttpResponse:
    user = request.user
    found = get_object_or_404(queries.runs_at(user, timezone.now()).select_related("user"), pk=pk)
    days, instructions = queries.day_results(user, found), queries.instruction_results(user, found)
    shows_days = request.GET.get("results") == "days"
    failures = found.failures.select_related("contract").order_by("pk")
    page = {
        "run": found,
        "badge": tables.state_badge(found.state),
        "failures": [(failure, is_of_a_market_day(failure)) for failure in failures],
        "shows_days": shows_days,
        "day_count": days.count(),
        "instruction_count": instructions.count(),
    }
    return list_page(
        request,
        title=_("Run of %(time)s") % {"time": formats.when(found.started_at)},
        table=tables.DayResultTable if shows_days else tables.InstructionResultTable,
        rows=days if shows_days else instructions,
        empty=_("This run stored no new result of this kind."),
        template="settlement/runs/run.html",
        context=page,
    )


@allow(Role.SETTLER)
@require_POST
def settle_now(request: HttpRequest) -> HttpResponse:
    request_run(by=request.user)
    messages.success(request, _("A run is queued. Reload this page in a moment to see it."))
    return redirect("settlement:runs")


@allow(*JUDGES)
@require_POST
def work_out_test(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(instructions.visible_to(request.user), pk=pk)
    try:
        judge_test(test=test, now=timezone.now(), by=request.user)
    except Refusal as refusal:
        messages.error(request, formats.worded(refusal))
    else:
        messages.success(request, _("The test was worked out from the data on file."))
    return redirect("tenders:contract", test.contract_id)
