from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import Role
from flex.calendar.rules import quarter_at
from flex.web.forms import refusals_announced, refusals_shown_on
from tenders.reserves.days.queries import MANAGERS, visible_to
from tenders.reserves.days.steps import picked_blocks, report_flags
from tenders.reserves.secondary import clearing, extra, operations
from tenders.reserves.secondary.forms import AdditionalForm, ExceptionalForm
from tenders.reserves.secondary.views import round_for

FORM = "tenders/reserves/days/form.html"


@allow(*MANAGERS)
@require_POST
def flag(request: HttpRequest, pk: int) -> HttpResponse:
    round, restricted = round_for(request, pk), "lift" not in request.POST
    with refusals_announced(request):
        ids, now = picked_blocks(request), timezone.now()
        count = operations.flag_blocks(
            round=round, ids=ids, restricted=restricted, now=now, by=request.user
        )
        report_flags(request, count)
    return redirect("tenders:secondary-blocks", pk)


@allow(*MANAGERS)
@require_POST
def clear(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_announced(request):
        clearing.ask_to_clear(round=round_for(request, pk), now=timezone.now(), by=request.user)
    return redirect(f"{reverse('tenders:secondary-round', args=[pk])}?clearing")


@allow(*MANAGERS)
def additional(request: HttpRequest, pk: int) -> HttpResponse:
    day, now = get_object_or_404(visible_to(request.user), pk=pk), timezone.now()
    initial = {"published_at": now, "change": quarter_at(now) // 4 * 4 + 8}
    form = AdditionalForm(request.POST or None, market_day=day, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            round = extra.open_additional_round(
                market_day=day, **form.cleaned_data, now=now, by=request.user
            )
            return redirect("tenders:secondary-round", round.pk)
    page = {
        "title": _("Open an additional auction"),
        "lead": _("It buys more band for the quarter-hour on each side of a large step."),
        "button": _("Open the auction"),
    }
    return render(request, FORM, page | {"form": form, "market_day": day})


@allow(Role.DISPATCHER)
def exceptional(request: HttpRequest, pk: int) -> HttpResponse:
    day, now = get_object_or_404(visible_to(request.user), pk=pk), timezone.now()
    periods = dict(enumerate(day.periods, start=1))
    coming = next((number for number, span in periods.items() if span.end > quarter_at(now)), 1)
    initial = {"first": coming, "last": coming}
    form = ExceptionalForm(request.POST or None, periods=periods, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            extra.assign_exceptional_band(
                market_day=day, **form.cleaned_data, now=now, by=request.user
            )
            messages.success(request, _("The band was assigned, and its provider has been told."))
            return redirect("tenders:market-day", pk)
    page = {
        "title": _("Assign exceptional band"),
        "lead": _("For an emergency or a shortage. It earns a premium, and cannot be undone."),
        "button": _("Assign the band"),
    }
    return render(request, FORM, page | {"form": form, "market_day": day})
