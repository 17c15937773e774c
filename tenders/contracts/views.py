from dataclasses import replace
from datetime import datetime

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Access, Role, access_of
from flex.calendar.rules import day_at
from flex.web.lists import list_page
from tenders.contracts import tables
from tenders.contracts.checklist import Checklist, Step
from tenders.contracts.pages import progress_or_404
from tenders.contracts.progress import Progress
from tenders.contracts.queries import visible_to
from tenders.contracts.steps import SIGNERS, TESTERS
from tenders.contracts.wording import window_row
from tenders.qualification.cards import TrialCard


@allow(*STAFF, *MEMBERS)
def contracts(request: HttpRequest) -> HttpResponse:
    rows = visible_to(request.user).select_related("provider", "zone").order_by("-pk")
    return list_page(
        request,
        title=_("Contracts"),
        table=tables.ContractTable,
        filters=tables.ContractFilter(request.GET, rows),
        exclude=() if access_of(request.user).is_staff else ("provider",),
        empty=_("There is no contract yet. Each award in a tender starts one."),
    )


@allow(*STAFF, *MEMBERS)
def contract(request: HttpRequest, pk: int) -> HttpResponse:
    progress, now = progress_or_404(request, pk), timezone.now()
    found, access = progress.contract, access_of(request.user)
    is_preparing = progress.is_preparing and progress.is_announced
    is_running = progress.is_in_force and not progress.ending and day_at(now) <= found.last_day
    may_test = access.has(*TESTERS) and (is_preparing or is_running)
    page = {
        "contract": found,
        "progress": progress,
        "badge": tables.status_badge(found),
        "steps": _steps(progress, access, now) if is_preparing else [],
        "cards": [TrialCard(test, now) for test in reversed(progress.tests)],
        "windows": [window_row(window) for window in found.as_service().windows],
        "response_minutes": progress.response_minutes(now),
        "month": min(max(day_at(now), found.first_day), found.last_day),
        "now": now,
        "may_test": may_test,
        "may_retest": may_test and is_running,
        "may_remove": may_test and progress.failures >= progress.failures_for_removal(now),
        "may_answer": is_preparing and access.has(Role.REVIEWER),
        "may_withdraw": is_preparing and access.has(*SIGNERS),
    }
    return list_page(
        request,
        title=_("Contract %(unit)s") % {"unit": found.code},
        table=tables.AssetTable,
        rows=found.assets.order_by("name"),
        empty=_("This contract has no assets."),
        template="tenders/contracts/contract.html",
        context=page,
    )


def _steps(progress: Progress, access: Access, now: datetime) -> list[Step]:
    return [
        replace(step, actions=tuple(one for one in step.actions if access.has(*one.roles)))
        for step in Checklist(progress, now)
    ]
