from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.web import exports, formats
from flex.web.forms import bound
from tenders.reserves.band.auctions import offers, queries, sheet
from tenders.reserves.band.auctions.forms import OfferForm
from tenders.reserves.band.auctions.models import BandOffer
from tenders.reserves.band.auctions.sections import REASONS
from tenders.reserves.band.eligibility.queries import assessments_of, limits_tenths
from tenders.reserves.days.fields import SheetForm
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import active_units
from tenders.reserves.units.pages import Link, band_price, link, mw, step_page

_REFUSALS_SHOWN = 10


@allow(*BIDDERS)
def offer(request: HttpRequest, pk: int, unit_pk: int) -> HttpResponse:
    period, now = get_object_or_404(queries.periods_visible_to(request.user), pk=pk), timezone.now()
    unit = get_object_or_404(active_units(request.user), pk=unit_pk)
    standing = period.offers.filter(unit=unit, replaced_at=None).first()
    rows = [vars(block) for block in offers.blocks_of(standing)] if standing else []
    values = queries.terms_of(period).values

    def submit(data: dict[str, Any]) -> None:
        sent = {(period, unit): [offers.block_of(period, **row) for row in data["rows"]]}
        made = offers.submit_offers(auction=period.auction, offers=sent, now=now, by=request.user)
        _report(request, made)

    terms = {
        "most": mw(limits_tenths([unit], period.days).get(unit.pk, 0)),
        "least": formats.number(values.brr_minimum_block_mw),
        "reserve": band_price(period.reserve_cents),
    }
    text = _(
        "Offer up to %(most)s in all. The cheapest block is taken whole, and needs at least "
        "%(least)s MW. Give each block a price, or a discount on the reserve price of %(reserve)s. "
        "A new offer replaces the last one, even if it is refused."
    )
    return step_page(
        request,
        title=_("Offer for %(unit)s") % {"unit": unit.code},
        lead=formats.span(period.days),
        back=link(period.auction.name, "band-auction", period.auction_id),
        actions=[link(_("Withdraw the offer"), "withdraw-band-offer", standing.pk)]
        if standing
        else [],
        text=text % terms,
        form=bound(request, OfferForm, count=values.brr_most_blocks, rows=rows),
        act=submit,
        button=_("Send the offer"),
        done=_("The offer was received."),
    )


@allow(*BIDDERS)
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    auction, now = get_object_or_404(queries.visible_to(request.user), pk=pk), timezone.now()
    periods, units = list(auction.periods.all()), list(active_units(request.user))
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        found = assessments_of(units)
        eligible = [unit for unit in units if unit.pk in found and found[unit.pk].is_eligible]
        rows = sheet.template_rows(periods, eligible, portuguese=formats.in_portuguese())
        return exports.download(rows, name=f"brr-{pk}", kind=kind)
    form = bound(request, SheetForm)

    def submit(data: dict[str, Any]) -> None:
        offers.require_open(auction, now)
        sent, warnings = sheet.read_offers(form.upload(), periods=periods, units=units)
        _report(
            request, offers.submit_offers(auction=auction, offers=sent, now=now, by=request.user)
        )
        for warning in warnings:
            messages.warning(request, formats.worded(warning))

    return step_page(
        request,
        title=_("Offers from a spreadsheet"),
        back=link(auction.name, "band-auction", pk),
        actions=[Link(_("Template for Excel"), "?export=xlsx"), Link("CSV", "?export=csv")],
        text=_(
            "Each row is one block, with a price or a discount. The file replaces the offers of "
            "the units and periods for which it has blocks, and leaves the others."
        ),
        form=form,
        act=submit,
        button=_("Send the offer"),
        done=_("The offer was received."),
    )


def _report(request: HttpRequest, made: Sequence[BandOffer]) -> None:
    template = _("%(unit)s, period %(period)s: block %(block)s was refused. %(why)s.")
    refusals = [
        {"unit": one.unit.code, "period": one.period.number, "block": n, "why": REASONS[row.reason]}
        for one in made
        for n, row in enumerate(one.blocks.all(), start=1)
        if row.reason
    ]
    for values in refusals[:_REFUSALS_SHOWN]:
        messages.warning(request, template % values)


@allow(*BIDDERS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    now = timezone.now()
    offer = get_object_or_404(queries.offers_visible_to(request.user, now), pk=pk)
    return step_page(
        request,
        title=_("Withdraw the offer"),
        lead=f"{offer.unit.code} · {formats.span(offer.period.days)}",
        back=link(offer.period.auction.name, "band-auction", offer.period.auction_id),
        text=_("The unit will have no offer for this period, unless you send another in time."),
        act=lambda data: offers.withdraw_offer(offer=offer, now=now, by=request.user),
    )
