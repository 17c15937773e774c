from typing import Any
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.calendar.rules import start_of
from flex.web.forms import refusals_shown_on
from flex.web.lists import list_page
from tenders.fields.numbers import tenths_field
from tenders.reserves.days.fields import RangeForm
from tenders.reserves.restrictions import pages, queries
from tenders.reserves.restrictions.models import Stage
from tenders.reserves.restrictions.needs import operations
from tenders.reserves.restrictions.needs.solving import Need, propose
from tenders.reserves.restrictions.needs.tables import TakenTable
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.tertiary.models import DIRECTIONS
from tenders.reserves.units.models import ReserveUnit


class NeedForm(RangeForm):
    key = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    stage = forms.ChoiceField(label=_("Stage"), choices=Stage.choices)
    direction = forms.ChoiceField(label=_("Direction"), choices=DIRECTIONS)
    need_tenths = tenths_field(_("Need in each period (MW)"))
    units = forms.ModelMultipleChoiceField(
        ReserveUnit.objects.filter(retired_at=None).order_by("code"),
        label=_("Units that can solve it"),
        widget=forms.CheckboxSelectMultiple,
    )
    grounds = pages.grounds_field()
    field_order = ["stage", "direction"]

    def need(self) -> Need:
        return Need(**{name: value for name, value in self.cleaned_data.items() if name != "key"})


class WithdrawalForm(forms.Form):
    reason = pages.grounds_field()


@allow(Role.DISPATCHER)
def solve(request: HttpRequest, pk: int) -> HttpResponse:
    day, now = pages.day_of(request, pk), timezone.now()
    periods = pages.numbered(day)
    coming = next((n for n, span in periods.items() if start_of(span.start) > now), len(periods))
    initial = dict.fromkeys(("first", "last"), coming)
    form = NeedForm(request.POST or None, periods=periods, initial=initial)
    page: dict[str, Any] = {"title": _("Solve a restriction"), "form": form, "market_day": day}
    if form.is_valid():
        need, key = form.need(), form.cleaned_data["key"]
        with refusals_shown_on(form):
            if digest := request.POST.get("digest"):
                made = operations.confirm_solution(
                    market_day=day, need=need, digest=digest, key=key, now=now, by=request.user
                )
                messages.success(request, gettext("The solution was ordered."))
                return redirect("tenders:restriction", made.pk)
            proposal = propose(day, need, now)
            page |= {
                "proposal": proposal,
                "taken": pages.plain(TakenTable, proposal.awards, _(operations.NOTHING_SOLVES)),
                "short_mw": megawatts(proposal.restriction.shortfall_tenths),
            }
    return render(request, f"{pages.FOLDER}/solve.html", page)


@allow(*STAFF, *MEMBERS)
def restriction(request: HttpRequest, pk: int) -> HttpResponse:
    solved = get_object_or_404(queries.visible_to(request.user), pk=pk)
    access, awards = access_of(request.user), queries.awards_visible_to(request.user)
    return list_page(
        request,
        title=pages.dated(_("Technical restriction"), solved.market_day),
        table=TakenTable,
        rows=awards.filter(restriction=solved).order_by("start"),
        empty="",
        template=f"{pages.FOLDER}/restriction.html",
        context={
            "restriction": solved,
            "market_day": solved.market_day,
            "need_mw": megawatts(solved.need_tenths),
            "short_mw": megawatts(solved.shortfall_tenths),
            "candidates": solved.units.order_by("code") if access.is_staff else (),
            "may_withdraw": access.has(Role.DISPATCHER) and not solved.withdrawn_at,
        },
    )


@allow(Role.DISPATCHER)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    solved = get_object_or_404(queries.visible_to(request.user), pk=pk)
    form = WithdrawalForm(request.POST or None)
    if form.is_valid():
        reason, now = form.cleaned_data["reason"], timezone.now()
        operations.withdraw(restriction=solved, reason=reason, now=now, by=request.user)
        return redirect("tenders:restriction", pk)
    lead = _(
        "Its energy, amounts and tags are undone in all its periods, even past ones. If an "
        "imported programme already holds it, import a corrected one."
    )
    title = _("Withdraw the solution")
    return pages.form_page(request, form, solved.market_day, title=title, lead=lead, button=title)
