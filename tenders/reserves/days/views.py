from datetime import datetime
from typing import Any

from django.contrib import messages
from django.db.models import Case, Max, OuterRef, Subquery, Value, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, Viewer, access_of
from flex.calendar.rules import ONE_DAY, day_at, start_of
from flex.parameters.queries import parameters
from flex.web import exports, formats
from flex.web.forms import bound, refusals_announced, refusals_shown_on
from flex.web.lists import list_page
from tenders.reserves.days import operations, sheets
from tenders.reserves.days.forms import DayForm, TermsForm
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units, visible_to
from tenders.reserves.days.tables import STATES, DayFilters, DayTable
from tenders.reserves.restrictions.queries import standing_pairs
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.secondary import queries as secondary
from tenders.reserves.secondary.models import SecondaryRound
from tenders.reserves.secondary.tables import ExceptionalTable
from tenders.reserves.tertiary.tables import ActivationTable
from tenders.reserves.units.pages import mw

TABLE = "flex/web/table.html"


@allow(*STAFF, *MEMBERS)
def market_days(request: HttpRequest) -> HttpResponse:
    daily = SecondaryRound.objects.filter(market_day=OuterRef("pk"), kind=SecondaryRound.Kind.DAILY)
    rows = visible_to(request.user).annotate(
        secondary_deadline=Subquery(daily.values("deadline")),
        cleared_at=Subquery(daily.values("cleared_at")),
        state=Case(
            When(cleared_at__isnull=False, then=Value("cleared")),
            When(secondary_deadline__gt=timezone.now(), then=Value("open")),
            default=Value("closed"),
        ),
    )
    return list_page(
        request,
        title=_("Market days"),
        lead=_("Secondary band and tertiary reserve. A day runs from 23:00 on its eve to 23:00."),
        table=DayTable,
        filters=DayFilters(request.GET, rows.order_by("-day")),
        empty=_("No day has been opened. The operator opens each one before it takes offers."),
        template="tenders/reserves/days/list.html",
        context={"manages": access_of(request.user).has(*MANAGERS)},
    )


@allow(*MANAGERS)
def open_day(request: HttpRequest) -> HttpResponse:
    initial = {"day": day_at(timezone.now()) + ONE_DAY, "minutes": 15}
    first = DayForm(request.GET if "day" in request.GET else None, initial=initial)
    page: dict[str, Any] = {"title": _("Open a market day"), "form": first}
    if not first.is_valid():
        return render(request, "tenders/reserves/days/choose.html", page)
    which = {name: first.cleaned_data[name] for name in ("day", "minutes")}
    form = bound(request, TermsForm, initial=first.suggestions(), **which)
    if form.is_valid():
        with refusals_shown_on(form):
            opened = operations.open_day(
                **which, terms=form.terms(), now=timezone.now(), by=request.user
            )
            messages.success(request, _("The day is open, and providers have been told."))
            return redirect("tenders:market-day", opened.pk)
    guide = {name: megawatts(tenths) for name, tenths in first.guide().items()}
    return _terms_page(request, form, page | {"guide": guide})


@allow(*MANAGERS)
def amend_day(request: HttpRequest, pk: int) -> HttpResponse:
    day = get_object_or_404(visible_to(request.user), pk=pk)
    initial = TermsForm.initial_for(operations.terms_of(day))
    form = bound(request, TermsForm, initial=initial, day=day.day, minutes=day.minutes)
    if form.is_valid():
        with refusals_shown_on(form):
            now = timezone.now()
            operations.amend_day(market_day=day, terms=form.terms(), now=now, by=request.user)
            messages.success(request, _("The terms were saved."))
            return redirect("tenders:market-day", pk)
    return _terms_page(request, form, {"title": _("Change the terms"), "market_day": day})


def _terms_page(request: HttpRequest, form: TermsForm, page: dict[str, Any]) -> HttpResponse:
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        headings = sheets.DAY | sheets.PERIOD | sheets.STARTS | sheets.BAND
        rows: list[Any] = [sheets.heading_row(headings, portuguese=formats.in_portuguese())]
        rows += [[form.day, n, formats.clock(p.start), None, None] for n, p in form.periods.items()]
        return exports.download(rows, name=f"needs-{form.day}", kind=kind)
    folds = [field for field in form if field.name.endswith("_fold")]
    return render(
        request, "tenders/reserves/days/terms.html", page | {"form": form, "folds": folds}
    )


@allow(*STAFF, *MEMBERS)
def market_day(request: HttpRequest, pk: int) -> HttpResponse:
    day = get_object_or_404(visible_to(request.user).prefetch_related("rounds"), pk=pk)
    user, access, now = request.user, access_of(request.user), timezone.now()
    rounds = sorted(day.rounds.all(), key=lambda one: one.pk)
    exceptional = secondary.exceptional_visible_to(user).filter(market_day=day)
    exceptional = exceptional.select_related("unit").order_by("start", "pk")
    activations = ActivationTable(
        day.activations.order_by("-starts_at", "-pk"), template_name=TABLE, orderable=False
    )
    activations.empty_text = _("No reserve has been called on this day.")
    is_live, manages = now < start_of(day.span.end), access.has(*MANAGERS)
    dispatches = access.has(Role.DISPATCHER) and is_live
    page = {
        "title": _("Market day %(day)s") % {"day": formats.day(day.day)},
        "market_day": day,
        "mw": _megawatts(day),
        "rounds": [(one, STATES[one.state(now)]) for one in rounds],
        "activations": activations,
        "exceptional": ExceptionalTable(exceptional, template_name=TABLE, orderable=False),
        "units": _own_units(user, day, now) if access.has(*BIDDERS) else None,
        "takes_band": rounds[0].state(now) == "open",
        "takes_pairs": now < day.tertiary_deadline,
        "may_amend": manages and operations.may_amend(day, now),
        "may_publish": manages and not day.published_at and operations.may_publish(day, now),
        "may_add": manages and is_live and rounds[0].cleared_at,
        "may_assign": dispatches and rounds[0].cleared_at,
        "may_activate": dispatches and now >= day.tertiary_deadline,
    }
    return render(request, "tenders/reserves/days/day.html", page)


def _megawatts(day: MarketDay) -> dict[str, str]:
    sizes = {"band": day.min_band_tenths, "up": day.tertiary_up_tenths}
    sizes["down"] = day.tertiary_down_tenths
    return {name: mw(size) for name, size in sizes.items()}


def _own_units(user: Viewer, day: MarketDay, now: datetime) -> list[dict[str, Any]]:
    """Return where each of a provider's units stands in the day's markets."""
    band = secondary.blocks_visible_to(user, now).filter(
        offer__round__market_day=day, offer__round__kind=SecondaryRound.Kind.DAILY
    )
    offering = set(band.values_list("offer__unit", flat=True).distinct())
    paired = set(standing_pairs(day).values_list("offer__unit", flat=True))
    updates = dict(day.tertiary_offers.values_list("unit").annotate(Max("update")))
    most = parameters().reserves_on(day.day).tertiary_most_updates
    ends = {True: start_of(day.periods[-1].start), False: day.tertiary_deadline}
    return [
        {
            "unit": unit,
            "has_band": unit.pk in offering,
            "has_pairs": unit.pk in paired,
            "updates_left": max(most - updates[unit.pk], 0) if unit.pk in updates else None,
            "takes_reserve": now < ends[unit.pk in updates] and updates.get(unit.pk, -1) < most,
        }
        for unit in active_units(user)
    ]


@allow(*MANAGERS)
@require_POST
def publish_offers(request: HttpRequest, pk: int) -> HttpResponse:
    day = get_object_or_404(visible_to(request.user), pk=pk)
    with refusals_announced(request):
        operations.publish_offers(market_day=day, now=timezone.now(), by=request.user)
        messages.success(request, _("Every provider can now see this day's offers."))
    return redirect("tenders:market-day", pk)
