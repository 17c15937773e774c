from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import F, Sum
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.web import formats
from flex.web.lists import list_page
from tenders.reserves.days import charts, desk
from tenders.reserves.days.fields import period_label
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units
from tenders.reserves.days.tables import STATES, BlockFilter
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.secondary import queries
from tenders.reserves.secondary.forms import BandDesk
from tenders.reserves.secondary.models import SecondaryPeriod, SecondaryRound
from tenders.reserves.secondary.tables import AwardTable, BandBlockTable, PeriodTable

_RESULTS = ("up_tenths", "down_tenths", "price_cents", "is_met")


def round_for(request: HttpRequest, pk: int) -> SecondaryRound:
    return get_object_or_404(queries.rounds_visible_to(request.user), pk=pk)


def _titled(text: str, round: SecondaryRound) -> str:
    return f"{text} · {formats.day(round.market_day.day)}"


@allow(*STAFF, *MEMBERS)
def result(request: HttpRequest, pk: int) -> HttpResponse:
    round, access, now = round_for(request, pk), access_of(request.user), timezone.now()
    periods, state = round.periods.order_by("start"), round.state(now)
    page = {
        "round": round,
        "market_day": round.market_day,
        "state": STATES[state],
        "may_clear": state == "closed" and access.has(*MANAGERS),
        "is_clearing": state == "closed" and "clearing" in request.GET,
        "units": active_units(request.user) if state == "open" and access.has(*BIDDERS) else (),
    }
    response = list_page(
        request,
        title=_titled(_("Secondary band"), round),
        table=PeriodTable,
        rows=periods,
        exclude=() if round.cleared_at else _RESULTS,
        empty="",
        template="tenders/reserves/secondary/round.html",
        context=page | (_results(request, round, list(periods), now) if round.cleared_at else {}),
    )
    if page["is_clearing"]:
        response["Refresh"] = "2"
    return response


def _results(
    request: HttpRequest, round: SecondaryRound, periods: Sequence[SecondaryPeriod], now: datetime
) -> dict[str, Any]:
    chosen = next((p for p in periods if str(p.number) == request.GET.get("period")), periods[0])
    valid = queries.blocks_visible_to(request.user, now).filter(period=chosen, outcome__reason="")
    is_staff = access_of(request.user).is_staff
    is_whole = is_staff or bool(round.market_day.published_at)
    bought = (chosen.up_tenths or 0) + (chosen.down_tenths or 0)
    awards = queries.awards_visible_to(request.user).filter(period__round=round)
    return {
        "total_label": _("Cost of the band") if is_staff else _("Your awards"),
        "total_cents": awards.aggregate(total=Sum("cents"))["total"] or 0,
        "met": sum(bool(one.is_met) for one in periods),
        "choices": [(one.number, period_label(one.number, one.span)) for one in periods],
        "chosen": chosen,
        "bought_mw": megawatts(bought),
        "is_whole": is_whole,
        "day_figure": charts.day_figure(periods),
        "curve": charts.curve_figure(
            [
                (int((b.up_mw + b.down_mw) * 10), int(b.price * 100))
                for b in valid.order_by("price")
            ],
            name=_("All valid offers") if is_whole else _("Your valid offers"),
            price_cents=chosen.price_cents,
            bought_tenths=bought,
            price_title=_("Price (€/MW)"),
        ),
    }


@allow(*STAFF, *MEMBERS)
def blocks(request: HttpRequest, pk: int) -> HttpResponse:
    round, access, now = round_for(request, pk), access_of(request.user), timezone.now()
    rows = queries.blocks_visible_to(request.user, now).filter(offer__round=round)
    rows = rows.select_related("offer__unit", "period", "outcome").annotate(
        verdict=Coalesce("outcome__reason", "reason"), first_quarter=F("period__start")
    )
    may_flag = round.state(now) == "closed" and access.has(*MANAGERS)
    is_sealed = access.is_staff and now < round.deadline
    return list_page(
        request,
        title=_titled(_("Secondary band blocks"), round),
        table=BandBlockTable,
        filters=BlockFilter(
            request.GET,
            rows.order_by("-verdict", "first_quarter", "price"),
            periods={one.number: one.span for one in round.periods.order_by("start")},
        ),
        exclude=["pick"] * (not may_flag) + ["won_up", "won_down"] * (not round.cleared_at),
        empty=_("Offers are sealed until the deadline.") if is_sealed else _("No blocks stand."),
        template="tenders/reserves/days/blocks.html",
        context={"round": round, "market_day": round.market_day, "may_flag": may_flag},
    )


@allow(*STAFF, *MEMBERS)
def awards(request: HttpRequest, pk: int) -> HttpResponse:
    round = round_for(request, pk)
    rows = queries.awards_visible_to(request.user).filter(period__round=round)
    return list_page(
        request,
        title=_titled(_("Secondary band awards"), round),
        lead=_("Each amount is the band, up plus down, times the period's price."),
        table=AwardTable,
        rows=rows.select_related("unit", "period").order_by("period__start", "unit__code"),
        empty=_("There are no awards to show. The auction's blocks show what was offered."),
        template="tenders/reserves/days/blocks.html",
        context={"round": round, "market_day": round.market_day},
    )


@allow(*BIDDERS)
def offer(request: HttpRequest, pk: int, unit_id: int) -> HttpResponse:
    return desk.offer_form(request, BandDesk(round_for(request, pk)), unit_id)


@allow(*BIDDERS)
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    return desk.sheet_form(request, BandDesk(round_for(request, pk)))
