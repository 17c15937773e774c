from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import STAFF
from flex.calendar.rules import ONE_DAY, day_at, quarter_at
from flex.web.lists import list_page
from settlement.gaps import queries
from settlement.gaps.forms import GapsForm, PendingFilter
from settlement.gaps.tables import GapTable, PendingTable


@allow(*STAFF)
def pending(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Pending instructions"),
        lead=_("These cannot be worked out until data arrives. Every run tries them again."),
        table=PendingTable,
        filters=PendingFilter(request.GET, queries.pending_results(request.user)),
        empty=_("No instruction is waiting for data."),
        template="settlement/gaps/list.html",
    )


@allow(*STAFF)
def gaps(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    last_week = {"since": day_at(now) - 7 * ONE_DAY, "until": day_at(now) - ONE_DAY}
    form = GapsForm({**last_week, **request.GET.dict()})
    rows, empty = [], _("Correct the filters above.")
    if form.is_valid():
        assets = form.narrow(queries.watched_assets(request.user, form.days))
        rows = queries.gaps_in(request.user, assets, form.days, until=quarter_at(now))
        empty = (
            _("These meters have every reading in this period, and none is an estimate.")
            if rows or assets.exists()
            else _("No contracted asset or neighbouring plant matches these filters.")
        )
    return list_page(
        request,
        title=_("Data gaps"),
        lead=_(
            "Missing and estimated readings of contracted assets and neighbouring plants. "
            "Gaps that hold up an instruction come first."
        ),
        table=GapTable,
        rows=rows,
        empty=empty,
        template="settlement/gaps/list.html",
        context={"form": form},
    )
