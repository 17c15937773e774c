from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.calendar.rules import day_at
from settlement.reserves.earnings.queries import month_of, sums_of
from settlement.reserves.notes import queries
from settlement.statements import queries as statements
from settlement.statements.kinds import kind_of

_MONTHS_LISTED = 24


@allow(*STAFF)
def notes(request: HttpRequest) -> HttpResponse:
    kind, now = kind_of(queries.KIND), timezone.now()
    limits = queries.correction_limits()
    closings = statements.closings_visible_to(request.user).filter(kind=kind.code)
    issued = closings.exclude(approved_at=None).order_by("-month")[:_MONTHS_LISTED]
    page = {
        "title": _("Monthly notes"),
        "kind": kind,
        "today": day_at(now),
        "draft": statements.draft_of(kind),
        "issued": [(one, limits.get(one.month)) for one in issued],
        "may_act": access_of(request.user).has(Role.SETTLER),
    }
    if month := statements.month_to_close(kind, now):
        results = list(month_of(request.user, month))
        page |= {
            "month": month,
            "issue_by": queries.issue_by(month),
            "obstacles": kind.obstacles(month),
            "sums": sums_of(results),
            "estimated": sum(one.estimated for one in results),
        }
    return render(request, "settlement/reserves/notes/notes.html", page)
