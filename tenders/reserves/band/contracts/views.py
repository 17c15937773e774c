from typing import Any

import django_filters
import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.calendar.rules import day_at
from flex.web import formats
from flex.web.columns import DayColumn
from flex.web.lists import list_page
from tenders.fields.times import DayForm
from tenders.reserves.band.contracts import operations
from tenders.reserves.band.contracts.models import BandContract, BandSuspension
from tenders.reserves.band.contracts.queries import visible_to
from tenders.reserves.band.contracts.steps import STEPS, standing_of
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.tables import CentsColumn, TenthsColumn
from tenders.reserves.units import pages
from tenders.reserves.units.pages import Section, day_or_dash, link, may


class ContractTable(tables.Table):
    pk = tables.Column(
        gettext_lazy("Contract"), linkify=("tenders:band-contract", [tables.A("pk")])
    )
    unit = tables.Column(gettext_lazy("Unit"), "unit__code")
    first_day = DayColumn(gettext_lazy("First day"), "period__first_day")
    last_day = DayColumn(gettext_lazy("Last day"), "period__last_day")
    tenths = TenthsColumn(gettext_lazy("Power (MW)"))
    price_cents = CentsColumn(gettext_lazy("Price (€/MW/h)"))
    stage = tables.Column(gettext_lazy("Stage"), empty_values=(), orderable=False)

    def render_pk(self, record: BandContract) -> str:
        return str(record)

    def render_stage(self, record: BandContract) -> str:
        return standing_of(record, day_at(timezone.now()))


class UnitFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("unit__code", "icontains", label=gettext_lazy("Unit"))


@allow(*STAFF, *MEMBERS)
def contracts(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Band contracts"),
        table=ContractTable,
        filters=UnitFilter(request.GET, visible_to(request.user).order_by("-pk")),
        empty=_("There is no band contract yet. They are won in band auctions."),
    )


@allow(*STAFF, *MEMBERS)
def contract(request: HttpRequest, pk: int) -> HttpResponse:
    contract = get_object_or_404(visible_to(request.user), pk=pk)
    period, unit = contract.period, contract.unit
    figures = [
        (_("Band awarded"), pages.mw(contract.tenths)),
        (_("Auction price"), pages.band_price(contract.price_cents)),
        (_("Stage"), standing_of(contract, day_at(timezone.now()))),
    ]
    facts = [
        (_("Unit"), link(unit.code, "reserve-unit", unit.pk)),
        (_("Auction"), link(period.auction.name, "band-auction", period.auction_id)),
        (_("Documents due by"), formats.day(contract.documents_due)),
        (_("Documents filed on"), day_or_dash(contract.documents_filed_on)),
        (_("Test to be requested by"), formats.day(contract.test_request_due)),
        (_("Test requested on"), day_or_dash(contract.test_requested_on)),
        (_("Qualified from"), day_or_dash(contract.qualified_from)),
        (_("Activation obeyed on"), day_or_dash(contract.obeyed_on)),
    ]
    if contract.ended_from:
        ending = [formats.day(contract.ended_from), contract.get_ending_display()]
        facts.append((_("Ended from"), " · ".join(filter(None, [*ending, contract.ending_note]))))
    actions = [
        link(step.label, f"band-contract-{name}", pk)
        for name, step in STEPS.items()
        if may(request, step.roles) and step.is_next(contract) and not contract.ended_from
    ]
    sections = [Section(figures=figures), Section(_("Contract"), facts, actions=actions)]
    if rows := [_suspension_row(request, one) for one in contract.suspensions.all()]:
        headings = [_("First day"), _("Grounds"), _("Ready for a retest"), _("Paid again from")]
        sections.append(Section(_("Suspensions"), rows, headings))
    return pages.record_page(
        request,
        title=f"{contract} · {unit.code}",
        lead=f"{unit.provider.name} · {formats.span(period.days)}",
        back=link(_("Band contracts"), "band-contracts"),
        sections=sections,
    )


def _suspension_row(request: HttpRequest, one: BandSuspension) -> list[object]:
    is_liftable = not one.lifted_from and one.ground != BandSuspension.Ground.FAILED_TEST
    return [
        formats.day(one.first_day),
        " · ".join(filter(None, [one.get_ground_display(), one.note])),
        day_or_dash(one.ready_on),
        link(_("Lift the suspension"), "lift-band-suspension", one.pk)
        if is_liftable and may(request, MANAGERS)
        else day_or_dash(one.lifted_from),
    ]


def step(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    """Each step has a route of its own, guarded by its roles."""
    contract, now = get_object_or_404(visible_to(request.user), pk=pk), timezone.now()
    step = STEPS[name]
    clock: dict[str, Any] = {"now": now} if step.takes_now else {}
    return pages.step_page(
        request,
        title=step.label,
        back=link(f"{contract} · {contract.unit.code}", "band-contract", pk),
        text=step.text,
        form=pages.bound(request, step.form, initial={"day": day_at(now)}),
        act=lambda data: step.operation(contract=contract, **data, **clock, by=request.user),
    )


@allow(*MANAGERS)
def lift(request: HttpRequest, pk: int) -> HttpResponse:
    rows = BandSuspension.objects.filter(contract__in=visible_to(request.user))
    suspension = get_object_or_404(rows, pk=pk)
    return pages.step_page(
        request,
        title=_("Lift the suspension"),
        back=link(suspension.contract, "band-contract", suspension.contract_id),
        text=_("Give the first day that is paid again."),
        form=pages.bound(request, DayForm, initial={"day": day_at(timezone.now())}),
        act=lambda data: operations.lift_suspension(suspension=suspension, **data, by=request.user),
    )
