from datetime import datetime
from typing import Any

from django.db.models import Case, F, Value, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.assets.rules import Direction
from flex.calendar.rules import Period, quarter_at, start_of
from flex.web import formats
from flex.web.forms import refusals_announced, refusals_shown_on
from flex.web.lists import list_page
from tenders.reserves.days import charts, desk
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, visible_to
from tenders.reserves.days.steps import picked_blocks, report_flags
from tenders.reserves.days.tables import BlockFilter
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.tertiary import activations, operations, queries, rules
from tenders.reserves.tertiary.forms import ActivationForm, ReserveDesk
from tenders.reserves.tertiary.models import TertiaryClearing
from tenders.reserves.tertiary.tables import AwardTable, ClearingTable, ReserveBlockTable


def _day(request: HttpRequest, pk: int) -> MarketDay:
    return get_object_or_404(visible_to(request.user), pk=pk)


@allow(*BIDDERS)
def offer(request: HttpRequest, pk: int, unit_id: int) -> HttpResponse:
    return desk.offer_form(request, ReserveDesk(_day(request, pk)), unit_id)


@allow(*BIDDERS)
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    return desk.sheet_form(request, ReserveDesk(_day(request, pk)))


@allow(*STAFF, *MEMBERS)
def blocks(request: HttpRequest, pk: int) -> HttpResponse:
    day, access, now = _day(request, pk), access_of(request.user), timezone.now()
    rows = queries.blocks_visible_to(request.user, now).filter(offer__market_day=day)
    rows = rows.select_related("offer__unit").annotate(
        verdict=Case(When(reason="", restricted=True, then=Value("restricted")), default="reason"),
        first_quarter=F("start"),
    )
    may_flag = access.has(*MANAGERS) and day.tertiary_deadline <= now < start_of(day.span.end)
    is_sealed = access.is_staff and now < day.tertiary_deadline
    return list_page(
        request,
        title=f"{_('Tertiary reserve blocks')} · {formats.day(day.day)}",
        table=ReserveBlockTable,
        filters=BlockFilter(
            request.GET,
            rows.order_by("-verdict", "start", "-direction", "price"),
            periods=dict(enumerate(day.periods, start=1)),
        ),
        exclude=() if may_flag else ("pick",),
        empty=_("Offers are sealed until the deadline.") if is_sealed else _("No blocks stand."),
        template="tenders/reserves/days/blocks.html",
        context={"market_day": day, "may_flag": may_flag},
    )


@allow(*MANAGERS)
@require_POST
def flag(request: HttpRequest, pk: int) -> HttpResponse:
    day, restricted = _day(request, pk), "lift" not in request.POST
    with refusals_announced(request):
        ids, now = picked_blocks(request), timezone.now()
        count = operations.flag_blocks(
            market_day=day, ids=ids, restricted=restricted, now=now, by=request.user
        )
        report_flags(request, count)
    return redirect("tenders:tertiary-blocks", pk)


@allow(Role.DISPATCHER)
def activate(request: HttpRequest, pk: int) -> HttpResponse:
    day, now = _day(request, pk), timezone.now()
    initial = {"starts_at": start_of(max(quarter_at(now) + 1, day.span.start))}
    form = ActivationForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            made = activations.activate(
                market_day=day, **form.cleaned_data, now=now, by=request.user
            )
            return redirect("tenders:tertiary-activation", made.pk)
    page = {
        "title": _("Call tertiary reserve"),
        "lead": _(
            "The need adds to what is running. One in the opposite direction first releases "
            "that, the latest first."
        ),
        "button": _("Call the reserve"),
    }
    page_form = {"form": form, "market_day": day}
    return render(request, "tenders/reserves/days/form.html", page | page_form)


@allow(*STAFF, *MEMBERS)
def activation(request: HttpRequest, pk: int) -> HttpResponse:
    called = get_object_or_404(queries.activations_visible_to(request.user), pk=pk)
    clearings = list(called.clearings.order_by("starts_at"))
    chosen = next((c for c in clearings if str(c.pk) == request.GET.get("stretch")), clearings[0])
    awards = queries.awards_visible_to(request.user).filter(clearing__activation=called)
    is_staff = access_of(request.user).is_staff
    return list_page(
        request,
        title=f"{_('Tertiary reserve')} · {formats.when(called.starts_at)}",
        table=AwardTable,
        rows=awards.select_related("unit", "clearing").order_by("clearing__starts_at"),
        empty=_("No unit was called.") if is_staff else _("None of your units was called."),
        template="tenders/reserves/tertiary/activation.html",
        context={
            "activation": called,
            "market_day": called.market_day,
            "need_mw": megawatts(called.need_tenths),
            "is_short": any(one.shortfall_tenths for one in clearings),
            "warnings": called.warnings if is_staff else (),
            "clearings": ClearingTable(
                clearings, template_name="flex/web/table.html", orderable=False
            ),
            **_curve(request, chosen, timezone.now()),
        },
    )


def _curve(request: HttpRequest, clearing: TertiaryClearing, now: datetime) -> dict[str, Any]:
    called = clearing.activation
    is_whole = access_of(request.user).is_staff or bool(called.market_day.published_at)
    curve = clearing.curve
    if not is_whole:
        own = queries.valid_blocks(Period(clearing.start, clearing.end)).filter(
            offer__in=queries.visible_to(request.user, now),
            direction=called.direction,
            restricted=False,
        )
        sizes = [(int(block.mw * 10), int(block.price * 100)) for block in own]
        curve = rules.in_merit_order(sizes, Direction(called.direction))
    figure = charts.curve_figure(
        [(tenths, cents) for tenths, cents in curve if cents is not None],
        name=_("All valid offers") if is_whole else _("Your valid offers"),
        price_cents=clearing.price_cents,
        bought_tenths=clearing.awarded_tenths,
        price_title=_("Price (€/MWh)"),
    )
    return {"curve": figure, "is_whole": is_whole, "chosen": clearing}
