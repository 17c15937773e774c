from decimal import Decimal
from typing import Any

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.calendar.rules import start_of
from flex.web.columns import TimeColumn
from flex.web.forms import refusals_shown_on
from flex.web.lists import list_page
from tenders.fields.numbers import SignedField
from tenders.reserves.days.fields import RangeForm
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.tables import PeriodColumn, TenthsColumn
from tenders.reserves.restrictions import pages
from tenders.reserves.restrictions.limits.operations import set_limits
from tenders.reserves.restrictions.queries import limits_visible_to
from tenders.reserves.rules.quantities import in_tenths
from tenders.reserves.units.models import ReserveUnit


class SignedTenthsField(SignedField):
    def clean(self, value: Any) -> int | None:
        mw: Decimal | None = super().clean(value)
        if mw is not None and in_tenths(mw) is None:
            raise forms.ValidationError(gettext("Use steps of 0.1 MW."))
        return None if mw is None else in_tenths(mw)


class LimitForm(RangeForm):
    unit = forms.ModelChoiceField(
        ReserveUnit.objects.filter(on_distribution=True, retired_at=None).order_by("code"),
        label=_("Unit"),
        help_text=_("Only units that are recorded as connected to the distribution network."),
    )
    floor_tenths = SignedTenthsField(_("Least injection (MW)"), required=False)
    ceiling_tenths = SignedTenthsField(_("Most injection (MW)"), required=False)
    grounds = pages.grounds_field(required=False)
    field_order = ["unit"]


class LimitTable(tables.Table):
    unit = tables.Column(_("Unit"), "unit__code")
    span = PeriodColumn(order_by="start")
    start = TimeColumn(_("Start"))
    floor_tenths = TenthsColumn(_("Least injection (MW)"))
    ceiling_tenths = TenthsColumn(_("Most injection (MW)"))
    grounds = tables.Column(_("Reason"))


@allow(*STAFF, *MEMBERS)
def limits(request: HttpRequest, pk: int) -> HttpResponse:
    day = pages.day_of(request, pk)
    is_live = timezone.now() < start_of(day.span.end)
    return list_page(
        request,
        title=pages.dated(_("Network limits"), day),
        lead=_("Bounds on net injection, for units on the distribution network."),
        table=LimitTable,
        rows=limits_visible_to(request.user).filter(market_day=day).order_by("unit__code", "start"),
        empty=_("No unit is limited on this day."),
        template=f"{pages.FOLDER}/limits.html",
        context={"market_day": day, "may_set": is_live and access_of(request.user).has(*MANAGERS)},
    )


@allow(*MANAGERS)
def limit(request: HttpRequest, pk: int) -> HttpResponse:
    day, now = pages.day_of(request, pk), timezone.now()
    periods = pages.numbered(day)
    ahead = {number: span for number, span in periods.items() if start_of(span.end) > now}
    form = LimitForm(request.POST or None, periods=periods, initial={"first": min(ahead or [1])})
    if form.is_valid():
        with refusals_shown_on(form):
            set_limits(market_day=day, **form.cleaned_data, now=now, by=request.user)
            messages.success(request, gettext("The limits were saved."))
            return redirect("tenders:network-limits", pk)
    lead = _(
        "Consumption is negative: a least injection of −5 lets a unit consume up to 5 MW. "
        "Leave both numbers empty to lift the limits."
    )
    title = _("Limit a unit")
    return pages.form_page(request, form, day, title=title, lead=lead, button=_("Save the limits"))
