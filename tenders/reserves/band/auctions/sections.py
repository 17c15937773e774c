"""What an auction's page shows of each delivery period."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.web import formats
from tenders.reserves.band.auctions import queries
from tenders.reserves.band.auctions.models import BandAuction, BandBlock, BandOffer, BandPeriod
from tenders.reserves.band.auctions.operations import lacking_tenths
from tenders.reserves.band.contracts import queries as contracts
from tenders.reserves.band.eligibility.queries import limits_tenths
from tenders.reserves.days.charts import curve_figure
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units
from tenders.reserves.days.tables import REASONS as DAILY_REASONS
from tenders.reserves.rules.quantities import band_cents
from tenders.reserves.units.pages import Link, Section, band_price, link, may, mw

REASONS = {
    "superseded": gettext_lazy("A later offer replaced it"),
    "withdrawn": gettext_lazy("The offer was withdrawn"),
    "not_eligible": gettext_lazy("The unit was no longer eligible at the clearing"),
    "bad_format": DAILY_REASONS["bad_format"],
    "above_max_power": gettext_lazy("The blocks add up to more than the unit may offer"),
    "min_block_too_small": gettext_lazy("The offer's cheapest block is below the minimum size"),
    "too_many_blocks": gettext_lazy("The offer has too many cheaper blocks"),
    "above_reserve_price": gettext_lazy("Above the reserve price"),
}


def stage_of(auction: BandAuction, now: datetime) -> str:
    if auction.cancelled_at:
        return _("Called off")
    if auction.cleared_at:
        return _("Result known")
    return _("Taking offers") if auction.is_open(now) else _("Waiting for the clearing")


def period_sections(request: HttpRequest, period: BandPeriod, now: datetime) -> Iterator[Section]:
    title = _("Delivery period %(number)s") % {"number": period.number}
    title = f"{title} · {formats.span(period.days)}"
    figures = [(_("Band needed"), mw(period.need_tenths))]
    figures.append((_("Reserve price"), band_price(period.reserve_cents)))
    if period.awarded_tenths is None:
        yield Section(title, figures=figures, actions=_offer_links(request, period, now))
    else:
        yield _result(request, period, title, figures)
        yield from _awards(request, period)
    offers = queries.offers_visible_to(request.user, now).filter(period=period, replaced_at=None)
    if offers:
        yield _offers(
            list(offers.order_by("unit__code")), is_cleared=bool(period.auction.cleared_at)
        )


def _offer_links(request: HttpRequest, period: BandPeriod, now: datetime) -> list[Link]:
    if not (may(request, BIDDERS) and period.auction.is_open(now)):
        return []
    units = list(active_units(request.user))
    limits, label = limits_tenths(units, period.days), _("Offer for %(unit)s")
    links = [
        link(label % {"unit": unit.code}, "band-offer", period.pk, unit.pk, is_main=True)
        for unit in units
        if unit.pk in limits
    ]
    return links or [link(_("None of your units is eligible yet"), "reserve-units")]


def _result(
    request: HttpRequest, period: BandPeriod, title: str, figures: list[tuple[str, str]]
) -> Section:
    cover, levels = queries.cover_of(period), queries.curve_of(period)
    figures += [
        (_("Auction price"), band_price(period.price_cents)),
        (_("Band awarded"), mw(period.awarded_tenths)),
    ]
    if cover.is_final:
        figures.append((_("After qualification"), mw(cover.tenths)))
    note, actions = "", []
    if cover.repeat_possible:
        note = _("So little of the need is under contract that the auction may be repeated.")
    elif not cover.is_final:
        note = _("Whether it may be repeated is checked again after the winners' qualification.")
    if repeat := queries.repeat_of(period):
        actions = [link(repeat.auction.name, "band-auction", repeat.auction_id)]
    elif may(request, MANAGERS) and lacking_tenths(period):
        actions = [link(_("Call a repeat auction"), "repeat-band-auction", period.pk)]
    chart = curve_figure(
        [(tenths, cents) for cents, tenths, _awarded in levels],
        name=_("Valid offers"),
        price_cents=period.price_cents,
        bought_tenths=period.awarded_tenths or 0,
        price_title=_("Price (€/MW/h)"),
    )
    return Section(
        title, figures=figures, note=note, actions=actions, chart=chart if levels else None
    )


def _awards(request: HttpRequest, period: BandPeriod) -> Iterator[Section]:
    rows = [
        (
            link(one, "band-contract", one.pk),
            one.unit.code,
            mw(one.tenths),
            formats.euros(band_cents(tenths=one.tenths, price_cents=one.price_cents)),
        )
        for one in contracts.visible_to(request.user).filter(period=period).order_by("pk")
    ]
    if rows:
        headings = [_("Contract"), _("Unit"), _("Band awarded"), _("For each hour")]
        yield Section(_("Band contracts"), rows, headings)


def _offers(offers: Sequence[BandOffer], *, is_cleared: bool) -> Section:
    headings = [_("Unit"), _("Power"), _("Price"), _("Verdict")]
    headings.append(_("Band awarded") if is_cleared else _("Received"))
    rows = [
        (
            offer.unit.code,
            f"{_as_sent(block.mw, 1)}\xa0MW",
            f"{_as_sent(block.price, 2)}\xa0€/MW/h",
            verdict_of(block),
            mw(block.awarded_tenths) if is_cleared else formats.when(offer.submitted_at),
        )
        for offer in offers
        for block in offer.blocks.all()
    ]
    return Section(_("Blocks offered"), rows, headings)


def verdict_of(block: BandBlock) -> str:
    return f"{_('Refused')} · {REASONS[block.reason]}" if block.reason else _("Valid")


def _as_sent(value: Decimal, places: int) -> str:
    return formats.number(value, places if value == round(value, places) else None)
