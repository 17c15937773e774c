"""The control room's pages: the desk and the live board."""

from collections import Counter
from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Case, Count, F, Q, QuerySet, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, Role, access_of
from flex.batches import grouped
from flex.errors import Message, Refusal
from flex.web.formats import worded
from flex.web.forms import refusals_shown_on
from flex.web.lists import ROWS_ON_A_PAGE
from tenders.dispatch import queries
from tenders.dispatch.checks import period_between
from tenders.dispatch.desk import (
    Proposal,
    confirm_next_offer,
    confirm_proposal,
    next_offer,
    propose,
)
from tenders.dispatch.forms import ConfirmationForm, NeedForm, NextOfferForm
from tenders.dispatch.models import STATUSES, Instruction
from tenders.dispatch.openings import openings
from tenders.dispatch.pages import Shown, coming_hour, units_in_force, warnings_about
from tenders.dispatch.rules import Status

ON_THE_BOARD_FOR = timedelta(hours=12)
"""How long an instruction stays after its end."""


@allow(Role.DISPATCHER)
def desk(request: HttpRequest) -> HttpResponse:
    """The need is in the address, so a confirmation is posted with the need that was shown."""
    now, proposal = timezone.now(), None
    form = NeedForm(request.GET or None, initial=coming_hour(now, after_quarters=2))
    if form.is_valid():
        need = dict(form.cleaned_data)
        with refusals_shown_on(form):
            need["period"] = period_between(need.pop("start"), need.pop("end"))
            if request.method == "POST" and _confirmed(request, need):
                return redirect("tenders:board")
            proposal = propose(now=now, **need)
    page = {"title": _("Dispatch desk"), "form": form, "proposal": proposal, "token": uuid4()}
    if not (proposal and proposal.lines):
        page["openings"] = openings(units_in_force(request.user, now), now)
    else:
        page["warnings"] = _warnings(proposal)
    return render(request, "tenders/dispatch/desk.html", page)


def _warnings(proposal: Proposal | None) -> list[Message]:
    if proposal is None:
        return []
    return warnings_about([line.contract for line in proposal.lines], proposal.period)


def _confirmed(request: HttpRequest, need: dict[str, Any]) -> bool:
    form = ConfirmationForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("The confirmation could not be read. Nothing was issued."))
        return False
    try:
        confirm_proposal(now=timezone.now(), by=request.user, **need, **form.cleaned_data)
    except Refusal as refusal:
        messages.error(request, worded(refusal))
        return False
    messages.success(request, _("The instructions were issued."))
    return True


@allow(*STAFF)
def board(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    live = queries.visible_to(request.user).filter(end__gt=now - ON_THE_BOARD_FOR)
    live = queries.with_status(live, now)
    rows = live.select_related("contract__provider")
    # Sorted here, since SQLite would walk every instruction by its start.
    of_needs = sorted(rows.exclude(need=None), key=lambda one: (one.start, one.pk))
    by_need = grouped((one.need_id, Shown(one, now)) for one in of_needs)
    singles = Paginator(_pressing_first(rows.filter(need=None), now), ROWS_ON_A_PAGE)
    shown = singles.get_page(request.GET.get("page"))
    needs = queries.needs_visible_to(request.user).filter(pk__in=by_need)
    needs = needs.select_related("zone").defer("zone__geometry").prefetch_related("instructions")
    offers = [(one, next_offer(one, now, every_unit=False)) for one in needs.order_by("start")]
    groups = [(need, by_need[need.pk], offer, _warnings(offer)) for need, offer in offers]
    counts = Counter(dict(live.values_list(F("stage")).annotate(Count("pk")).order_by()))
    page = {
        "title": _("Live board"),
        "now": now,
        "counts": [(STATUSES[s], counts[s]) for s in Status if s is not Status.CANCELLED],
        "groups": sorted(groups, key=lambda group: (not group[2], group[0].end <= now)),
        "singles": [Shown(one, now) for one in shown],
        "page": shown,
        "may_dispatch": access_of(request.user).has(Role.DISPATCHER),
    }
    return render(request, "tenders/dispatch/board.html", page)


def _pressing_first(rows: QuerySet[Instruction], now: datetime) -> QuerySet[Instruction]:
    """Order by what a dispatcher must see: power that is failing, the rest, and what is over."""
    rank = Case(
        When(Q(cancelled=True) | Q(end__lte=now), then=2),
        When(stage__in=(Status.DECLINED.value, Status.UNANSWERED.value), then=0),
        default=1,
    )
    return rows.order_by(rank, "start", "pk")


@allow(Role.DISPATCHER)
@require_POST
def call_next(request: HttpRequest, pk: int) -> HttpResponse:
    need = get_object_or_404(queries.needs_visible_to(request.user), pk=pk)
    form = NextOfferForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("The confirmation could not be read. Nothing was issued."))
        return redirect("tenders:board")
    try:
        confirm_next_offer(need=need, now=timezone.now(), by=request.user, **form.cleaned_data)
    except Refusal as refusal:
        messages.error(request, worded(refusal))
    else:
        messages.success(request, _("The instructions were issued."))
    return redirect("tenders:board")
