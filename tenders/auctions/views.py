"""The pages that show tenders. Those that change them are in `staff_views.py`."""

from datetime import datetime
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow, public
from flex.access.roles import STAFF, Role, Viewer, access_of
from flex.web.lists import list_page
from flex.zones.models import Zone
from tenders.auctions import queries
from tenders.auctions.models import Lot, Tender
from tenders.auctions.tables import TenderFilter, TenderTable
from tenders.auctions.wording import stage_of, window_text
from tenders.bids.operations import BIDDERS
from tenders.bids.queries import counts_by_lot


@public
def public_tenders(request: HttpRequest) -> HttpResponse:
    zones = queries.zones_of(Lot.objects.filter(tender__in=queries.published()))
    filters = TenderFilter(request.GET, queries.listed(queries.published()), zones=zones)
    open_zones = queries.zones_of(queries.open_lots(timezone.now()))
    if filters.is_valid() and (zone := filters.form.cleaned_data["zone"]):
        open_zones = open_zones.filter(pk=zone.pk)
    return list_page(
        request,
        title=_("Tenders"),
        lead=_("Where the grid needs flexibility, how much, and until when you can bid."),
        table=TenderTable,
        filters=filters,
        empty=_("No tender has been published yet."),
        template="tenders/auctions/public.html",
        context={"zones": [_on_map(one, f"{request.path}?zone={one.pk}") for one in open_zones]},
    )


@allow(*STAFF)
def all_tenders(request: HttpRequest) -> HttpResponse:
    tenders = queries.listed(queries.visible_to(request.user))
    return list_page(
        request,
        title=_("Manage tenders"),
        table=TenderTable,
        filters=TenderFilter(request.GET, tenders, zones=Zone.objects.defer("geometry")),
        empty=_("There is no tender yet. A reviewer starts one as a draft."),
        template="tenders/auctions/manage.html",
        context={"may_edit": access_of(request.user).has(Role.REVIEWER)},
    )


@public
def tender(request: HttpRequest, pk: int) -> HttpResponse:
    related = ("lots__zone", "lots__windows", "lots__ranking")
    rows = queries.visible_to(request.user).prefetch_related(*related)
    shown, now, access = get_object_or_404(rows, pk=pk), timezone.now(), access_of(request.user)
    page = {
        "title": shown.title,
        "tender": shown,
        "now": now,
        "stage": stage_of(shown, now),
        "lots": _lots(shown, request.user, now),
        "is_open": any(lot.takes_bids(now) for lot in shown.lots.all()),
        "zones": [_on_map(lot.zone, f"#lot-{lot.pk}") for lot in shown.lots.all()],
        "list_url": reverse(
            "tenders:manage-tenders" if access.is_staff else "tenders:public-tenders"
        ),
        "is_staff": access.is_staff,
        "may_edit": access.has(Role.REVIEWER),
        "may_bid": access.has(*BIDDERS) or not request.user.is_authenticated,
    }
    return render(request, "tenders/auctions/tender.html", page)


def _lots(tender: Tender, user: Viewer, now: datetime) -> list[dict[str, Any]]:
    counts = counts_by_lot(user, tender)
    unsealed = set(queries.unsealed_lots(now).filter(tender=tender).values_list("pk", flat=True))
    return [
        {
            "lot": lot,
            "windows": [window_text(window) for window in lot.as_service().windows],
            "bids": counts.get(lot.pk, 0),
            "takes_bids": lot.takes_bids(now),
            "unsealed": lot.pk in unsealed,
        }
        for lot in sorted(tender.lots.all(), key=lambda lot: lot.zone.name)
    ]


def _on_map(zone: Zone, url: str) -> dict[str, Any]:
    return {"name": zone.name, "geometry": zone.geometry, "url": url}
