from collections.abc import Callable
from datetime import datetime
from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.pages import own_provider
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.errors import Refusal
from flex.providers.models import Provider
from flex.providers.operations import require_trading
from flex.web import formats
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from tenders.auctions.models import Lot
from tenders.auctions.queries import lots_visible_to
from tenders.auctions.wording import window_text
from tenders.bids import operations
from tenders.bids.eligibility import Standing
from tenders.bids.forms import BidForm
from tenders.bids.models import Bid
from tenders.bids.operations import BIDDERS
from tenders.bids.queries import offer_of, receipt_of, total_of, visible_to
from tenders.bids.rules import InadmissibleBid
from tenders.bids.tables import BidFilter, BidTable
from tenders.bids.wording import exact_number


@allow(*MEMBERS)
def bids(request: HttpRequest) -> HttpResponse:
    own = visible_to(request.user, timezone.now())
    rows = own.select_related("lot__tender", "lot__zone", "ranked", "award")
    return list_page(
        request,
        title=_("My bids"),
        lead=_("Until a tender’s deadline, only your company can see its bids."),
        table=BidTable,
        filters=BidFilter(request.GET, rows.defer("lot__zone__geometry").order_by("-submitted_at")),
        empty=_("You have made no bid yet. Choose an open tender, under Tenders."),
    )


@allow(*MEMBERS, *STAFF)
def receipt(request: HttpRequest, pk: int) -> HttpResponse:
    now = timezone.now()
    bid = _bid(request, pk, now)
    if request.GET.get("export") == "txt":
        headers = {"Content-Disposition": content_disposition_header(True, f"{bid.code}.txt")}
        return HttpResponse(receipt_of(bid, offer_of(bid)), "text/plain", headers=headers)
    is_live = bid.status == Bid.Status.SUBMITTED and bid.lot.takes_bids(now)
    page = {
        "title": _("Receipt for bid %(bid)s") % {"bid": bid.code},
        "bid": bid,
        "lot": bid.lot,
        "time": f"{formats.day(bid.submitted_at)} {formats.lisbon(bid.submitted_at):%H:%M:%S %Z}",
        "total": exact_number(total_of(bid.lot, bid)),
        "shares": bid.shares.select_related("asset").order_by("asset__name", "asset"),
        "successor": visible_to(request.user, now).filter(replaces=bid).first(),
        "may_change": is_live and access_of(request.user).has(*BIDDERS),
    }
    return render(request, "tenders/bids/receipt.html", page)


@allow(*BIDDERS)
def new_bid(request: HttpRequest, pk: int) -> HttpResponse:
    lot, provider = get_object_or_404(lots_visible_to(request.user), pk=pk), own_provider(request)
    submit = partial(operations.submit_bid, lot=lot, provider=provider)
    return _bid_form(request, lot, provider, None, submit)


@allow(*BIDDERS)
def revise_bid(request: HttpRequest, pk: int) -> HttpResponse:
    bid = _bid(request, pk, timezone.now())
    return _bid_form(request, bid.lot, bid.provider, bid, partial(operations.revise_bid, bid=bid))


@allow(*BIDDERS)
def withdraw_bid(request: HttpRequest, pk: int) -> HttpResponse:
    bid = _bid(request, pk, timezone.now())
    form = forms.Form(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.withdraw_bid(bid=bid, now=timezone.now(), by=request.user)
            messages.success(request, _("Bid %(bid)s was withdrawn") % {"bid": bid.code})
            return redirect("tenders:bid", bid.pk)
    page = {"title": _("Withdraw bid %(bid)s") % {"bid": bid.code}, "bid": bid, "form": form}
    return render(request, "tenders/bids/withdraw.html", page)


def _bid(request: HttpRequest, pk: int, now: datetime) -> Bid:
    return get_object_or_404(visible_to(request.user, now), pk=pk)


def _bid_form(
    request: HttpRequest, lot: Lot, provider: Provider, bid: Bid | None, submit: Callable[..., Bid]
) -> HttpResponse:
    data = posted(request)
    now = timezone.now()  # Read after the body, so that a slow sender gains no time.
    standing = Standing(lot, provider, now, replacing=bid)
    form = BidForm(data, standing, offer_of(bid) if bid else None)
    if form.is_valid():
        with refusals_shown_on(form):
            try:
                made = submit(offer=form.as_offer(), now=now, by=request.user)
            except InadmissibleBid as refusal:
                form.show(refusal)
            else:
                messages.success(request, _("Your bid was received. This is its receipt."))
                return redirect("tenders:bid", made.pk)
    title = _("Revise bid %(bid)s") if bid else _("Bid in %(zone)s")
    page = {
        "title": title % {"bid": bid, "zone": lot.zone},
        "lot": lot,
        "bid": bid,
        "form": form,
        "now": now,
        "windows": [window_text(window) for window in lot.as_service().windows],
        "obstacle": None if form.is_bound else _obstacle(lot, provider, bid, now),
    }
    return render(request, "tenders/bids/form.html", page)


def _obstacle(lot: Lot, provider: Provider, bid: Bid | None, now: datetime) -> Refusal | None:
    """Return what would refuse any offer, so that nobody fills the form in vain."""
    try:
        operations.require_open(lot, now)
        require_trading(provider)
        if bid:
            operations.require_live(bid)
    except Refusal as refusal:
        return refusal
    return None
