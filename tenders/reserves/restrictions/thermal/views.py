from dataclasses import asdict

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.errors import Refusal
from flex.parameters.queries import parameters
from flex.web import formats
from flex.web.forms import refusals_announced, refusals_shown_on
from flex.web.lists import list_page
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, active_units
from tenders.reserves.restrictions import pages
from tenders.reserves.restrictions.queries import orders_visible_to
from tenders.reserves.restrictions.thermal import offers, orders, tables
from tenders.reserves.restrictions.thermal.forms import OrderForm, TermsForm, WindowForm
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.rules.starts import StartOffer, Terms


@allow(*BIDDERS)
def offer(request: HttpRequest, pk: int, unit_id: int) -> HttpResponse:
    day, now = pages.day_of(request, pk), timezone.now()
    unit = get_object_or_404(active_units(request.user), pk=unit_id)
    former = offers.standing_offer(day, unit)
    forms = {
        label: TermsForm(request.POST or None, prefix=name, initial=getattr(former, name, None))
        for name, label in tables.SETS.items()
    }
    page = {
        "title": f"{_('Start offer')} · {unit}",
        "market_day": day,
        "forms": forms.items(),
        "in_window": offers.in_window(day, now),
        "most": parameters().reserves_on(day.day).thermal_start_minutes,
    }
    if all(form.is_valid() for form in forms.values()):
        sets = StartOffer(*(Terms(**form.cleaned_data) for form in forms.values()))
        try:
            offers.submit_offer(market_day=day, unit=unit, sets=sets, now=now, by=request.user)
        except Refusal as refusal:
            page["refusal"] = formats.worded(refusal)
        else:
            messages.success(request, _("The start offer was received."))
            return redirect("tenders:restrictions", pk)
    return render(request, f"{pages.FOLDER}/start_offer.html", page)


@allow(*MANAGERS)
def window(request: HttpRequest, pk: int) -> HttpResponse:
    day, now = pages.day_of(request, pk), timezone.now()
    form = WindowForm(request.POST or None, initial={"opens_at": now})
    if form.is_valid():
        with refusals_shown_on(form):
            offers.open_window(market_day=day, **form.cleaned_data, now=now, by=request.user)
            return redirect("tenders:restrictions", pk)
    lead = _("In a window, start times may grow, and units without an order may change prices.")
    title = _("Open a window for start offers")
    return pages.form_page(request, form, day, title=title, lead=lead, button=_("Open the window"))


@allow(Role.DISPATCHER)
def order_run(request: HttpRequest, pk: int) -> HttpResponse:
    day, form = pages.day_of(request, pk), OrderForm(request.POST or None)
    if form.is_valid():
        with refusals_shown_on(form):
            now = timezone.now()
            made = orders.order_run(market_day=day, **form.cleaned_data, now=now, by=request.user)
            return redirect("tenders:thermal-order", made.pk)
    lead = _("Start a unit that is off, or advance or extend a run that is programmed.")
    title = _("Order a thermal run")
    return pages.form_page(request, form, day, title=title, lead=lead, button=_("Give the order"))


@allow(*STAFF, *MEMBERS)
def order(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(orders_visible_to(request.user), pk=pk)
    access, now = access_of(request.user), timezone.now()
    added = zip(run.programmed, run.added_w, strict=True)
    return list_page(
        request,
        title=f"{run.get_kind_display()} · {run.unit}",
        table=tables.AddedTable,
        rows=[{"quarter": quarter, "watts": watts} for quarter, watts in added],
        empty="",
        template=f"{pages.FOLDER}/order.html",
        context={
            "order": run,
            "market_day": run.market_day,
            "mw": megawatts(run.tenths),
            "state": tables.state_of(run),
            "tags": "" if run.cancelled_at else pages.tags_text(run.tags),
            "terms": run.terms and asdict(run.terms),
            "may_record": access.has(*orders.RECORDERS) and orders.may_record(run, now),
            "may_cancel": access.has(Role.DISPATCHER) and orders.may_cancel(run, now),
        },
    )


@allow(*orders.RECORDERS)
@require_POST
def synchronisation(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(orders_visible_to(request.user), pk=pk)
    if (outcome := request.POST.get("synchronised")) in ("yes", "no"):
        with refusals_announced(request):
            orders.record_synchronisation(
                order=run, synchronised=outcome == "yes", now=timezone.now(), by=request.user
            )
    return redirect("tenders:thermal-order", pk)


@allow(Role.DISPATCHER)
@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(orders_visible_to(request.user), pk=pk)
    with refusals_announced(request):
        orders.cancel_run(order=run, now=timezone.now(), by=request.user)
    return redirect("tenders:thermal-order", pk)
