from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.web import formats
from flex.web.columns import DayColumn, TimeColumn
from flex.web.forms import bound
from flex.web.lists import list_page
from tenders.reserves.band.auctions import clearing, operations, queries
from tenders.reserves.band.auctions.forms import AuctionForm, ReasonForm
from tenders.reserves.band.auctions.models import BandAuction, BandPeriod
from tenders.reserves.band.auctions.sections import period_sections, stage_of
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.tables import CentsColumn, TenthsColumn
from tenders.reserves.units.pages import LIST, Link, link, may, record_page, step_page


class PeriodTable(tables.Table):
    name = tables.Column(
        gettext_lazy("Auction"),
        "auction__name",
        linkify=("tenders:band-auction", [tables.A("auction_id")]),
    )
    stage = tables.Column(gettext_lazy("Stage"), "auction", orderable=False)
    deadline = TimeColumn(gettext_lazy("Deadline for offers"), "auction__deadline")
    first_day = DayColumn(gettext_lazy("First day"))
    last_day = DayColumn(gettext_lazy("Last day"))
    need_tenths = TenthsColumn(gettext_lazy("Need (MW)"))
    price_cents = CentsColumn(gettext_lazy("Price (€/MW/h)"))

    def render_stage(self, value: BandAuction) -> str:
        return stage_of(value, timezone.now())


@allow(*STAFF, *MEMBERS)
def auctions(request: HttpRequest) -> HttpResponse:
    new = link(_("Call an auction"), "new-band-auction", is_main=True)
    return list_page(
        request,
        title=_("Band auctions"),
        lead=_("Regulation reserve band: consumers sell readiness to cut load within 15 minutes."),
        table=PeriodTable,
        rows=queries.periods_visible_to(request.user).order_by("-auction__deadline", "number"),
        empty=_("No band auction has been called. The operator's dispatchers call them."),
        template=LIST,
        context={"actions": [new] if may(request, MANAGERS) else []},
    )


@allow(*STAFF, *MEMBERS)
def auction(request: HttpRequest, pk: int) -> HttpResponse:
    auction, now = get_object_or_404(queries.visible_to(request.user), pk=pk), timezone.now()
    lead = [stage_of(auction, now), f"{_('Deadline for offers')}: {formats.when(auction.deadline)}"]
    actions = []
    if auction.is_open(now):
        lead.append(_("Until then offers are sealed, from the operator's staff too."))
        if may(request, BIDDERS):
            actions.append(link(_("Offers from a spreadsheet"), "band-sheet", pk))
        if may(request, MANAGERS):
            actions.append(link(_("Call the auction off"), "cancel-band-auction", pk))
    elif may(request, MANAGERS) and not (auction.cleared_at or auction.cancelled_at):
        actions.append(link(_("Clear the auction"), "clear-band-auction", pk, is_main=True))
    return record_page(
        request,
        title=auction.name,
        lead=" · ".join(filter(None, [*lead, auction.cancelled_because])),
        back=link(_("Band auctions"), "band-auctions"),
        actions=actions,
        sections=[s for one in auction.periods.all() for s in period_sections(request, one, now)],
    )


@allow(*MANAGERS)
def new_auction(request: HttpRequest) -> HttpResponse:
    form = bound(request, AuctionForm, count=operations.MOST_PERIODS)
    return _call(request, _("Call an auction"), form, None)


@allow(*MANAGERS)
def repeat_auction(request: HttpRequest, pk: int) -> HttpResponse:
    period = get_object_or_404(queries.periods_visible_to(request.user), pk=pk)
    rows = [vars(period) | {"need_tenths": operations.lacking_tenths(period)}]
    form = bound(request, AuctionForm, count=1, rows=rows)
    return _call(request, _("Call a repeat auction"), form, period)


def _call(
    request: HttpRequest, title: str, form: AuctionForm, repeats: BandPeriod | None
) -> HttpResponse:
    now = timezone.now()

    def call(data: dict[str, Any]) -> Link:
        deliveries = [operations.Delivery(**row, repeats=repeats) for row in data.pop("rows")]
        auction = operations.call_auction(**data, deliveries=deliveries, now=now, by=request.user)
        return link(auction.name, "band-auction", auction.pk)

    earliest = {"day": formats.day(operations.earliest_deadline(now))}
    return step_page(
        request,
        title=title,
        back=link(_("Band auctions"), "band-auctions"),
        lead=_("Each delivery period clears separately. The terms cannot be changed later."),
        text=_("An auction called today can close on %(day)s at the earliest.") % earliest,
        form=form,
        act=call,
        done=_("The auction was called, and the providers were told."),
    )


@allow(*MANAGERS)
def cancel_auction(request: HttpRequest, pk: int) -> HttpResponse:
    auction = get_object_or_404(queries.visible_to(request.user), pk=pk)
    return step_page(
        request,
        title=_("Call the auction off"),
        back=link(auction.name, "band-auction", pk),
        text=_("Its offers stay sealed, and bind nobody."),
        form=bound(request, ReasonForm),
        act=lambda data: operations.cancel_auction(
            auction=auction, because=data["note"], now=timezone.now(), by=request.user
        ),
    )


@allow(*MANAGERS)
def clear_auction(request: HttpRequest, pk: int) -> HttpResponse:
    auction = get_object_or_404(queries.visible_to(request.user), pk=pk)
    return step_page(
        request,
        title=_("Clear the auction"),
        back=link(auction.name, "band-auction", pk),
        text=_("An auction clears by itself soon after its deadline. This starts it at once."),
        act=lambda data: clearing.ask_to_clear(
            auction=auction, now=timezone.now(), by=request.user
        ),
        done=_("The clearing was started. Reload the page to see its result."),
    )
