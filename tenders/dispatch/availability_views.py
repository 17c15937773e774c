"""The calendar, availability notices and unavailability."""

from datetime import timedelta

from django import forms as django_forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.calendar.rules import FIRST_DAY, LAST_DAY, ONE_DAY, Days, Period, day_at, start_of
from flex.parameters.queries import parameters
from flex.web import formats
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page
from tenders.contracts import queries as contracts
from tenders.contracts.models import Contract
from tenders.contracts.rules import Product
from tenders.dispatch import availability, forms, queries, tables
from tenders.dispatch.agenda import agenda
from tenders.dispatch.announcements import ACTING_MEMBERS
from tenders.dispatch.models import AvailabilityNotice
from tenders.dispatch.pages import coming_hour, form_page, units_in_force

_WEEK = timedelta(days=7)
_UNITS_ON_A_PAGE = 12
_DECLARERS = (*ACTING_MEMBERS, *availability.RECORDERS)


@allow(*STAFF, *MEMBERS)
def calendar(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    units = contracts.visible_to(request.user).exclude(status=Contract.Status.VOID)
    form = forms.CalendarForm(request.GET, units=units.order_by("code"))
    form.is_valid()
    first = min(max(form.cleaned_data.get("day") or day_at(now), FIRST_DAY), LAST_DAY)
    if unit := form.cleaned_data.get("unit"):
        units = units.filter(pk=unit.pk)
    current = units.filter(last_day__gte=first - ONE_DAY).order_by("status", "code")
    paginator = Paginator(current.prefetch_related("windows"), _UNITS_ON_A_PAGE)
    some = paginator.get_page(request.GET.get("page"))
    days = Days(first, first + _WEEK - ONE_DAY)
    page = {
        "title": _("Calendar"),
        "lead": formats.span(days),
        "form": form,
        "units": some,
        "days": agenda(list(some), days, now),
        "today": day_at(now),
        "earlier": (first - _WEEK).isoformat(),
        "later": (first + _WEEK).isoformat(),
        "may_declare": access_of(request.user).has(*ACTING_MEMBERS),
    }
    return render(request, "tenders/dispatch/calendar.html", page)


@allow(*STAFF, *MEMBERS)
def notices(request: HttpRequest) -> HttpResponse:
    rows = queries.notices_visible_to(request.user).prefetch_related("contract__windows")
    may_send = access_of(request.user).has(Role.DISPATCHER)
    return list_page(
        request,
        title=_("Availability notices"),
        lead=_("A Dynamic unit is paid for availability only in windows notified in time."),
        table=tables.NoticeTable,
        filters=tables.SpanFilter(request.GET, rows.order_by("-start")),
        empty=_("No notice has been sent. Only Dynamic units get them."),
        template="tenders/dispatch/list.html",
        context={"add": may_send and (_("Send a notice"), "tenders:notice-new")},
    )


@allow(Role.DISPATCHER)
def new_notice(request: HttpRequest) -> HttpResponse:
    now, late = timezone.now(), ""
    units = units_in_force(request.user, now).filter(product=Product.DYNAMIC)
    ahead = parameters().settlement_on(day_at(now)).availability_notice_days
    day = Period.of_day(day_at(now) + timedelta(days=ahead))
    initial = {"start": start_of(day.start), "end": start_of(day.end)}
    form = forms.UnitPeriodForm(posted(request), units=units, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            availability.check_notice(now=now, **form.cleaned_data)
            days = queries.late_days(AvailabilityNotice(issued_at=now, **form.cleaned_data))
            late = ", ".join(map(formats.day, days))
            if not late or request.POST.get("warned_of") == late:
                availability.send_notice(now=now, by=request.user, **form.cleaned_data)
                messages.success(request, _("The notice was sent."))
                return redirect("tenders:notices")
    return form_page(
        request,
        form,
        title=_("Send a notice"),
        lead=_("To be paid, a day must be notified at least %(days)s days before.")
        % {"days": ahead},
        button=_("Send it anyway") if late else _("Send the notice"),
        back=reverse("tenders:notices"),
        late=late,
    )


@allow(*STAFF, *MEMBERS)
def unavailabilities(request: HttpRequest) -> HttpResponse:
    access = access_of(request.user)
    rows = queries.unavailabilities_visible_to(request.user).select_related("contract")
    may_add = access.has(*_DECLARERS)
    return list_page(
        request,
        title=_("Unavailability"),
        table=tables.StaffUnavailabilityTable if access.is_staff else tables.UnavailabilityTable,
        filters=tables.SpanFilter(request.GET, rows.order_by("-start")),
        empty=_("No unavailability is on record. Declare any time in which a unit cannot serve."),
        exclude=() if may_add else ("withdraw",),
        template="tenders/dispatch/list.html",
        context={"add": may_add and (_declaring(request), "tenders:unavailability-new")},
    )


def _declaring(request: HttpRequest) -> str:
    is_staff = access_of(request.user).is_staff
    return _("Record unavailability") if is_staff else _("Declare unavailability")


@allow(*_DECLARERS)
def new_unavailability(request: HttpRequest) -> HttpResponse:
    now = timezone.now()
    units = contracts.visible_to(request.user).filter(status=Contract.Status.IN_FORCE)
    initial = coming_hour(now, after_quarters=0) | {"contract": request.GET.get("unit")}
    initial = {name: value for name, value in initial.items() if value}
    form = forms.UnavailabilityForm(posted(request), units=units, initial=initial)
    if form.is_valid():
        with refusals_shown_on(form):
            span = availability.declare_unavailability(
                now=now, by=request.user, **form.cleaned_data
            )
            messages.success(request, _("The unavailability is on record."))
            for one in queries.still_asked_during(span, now):
                text = _("Instruction %(code)s lies in that time, and still stands.")
                messages.warning(request, text % {"code": one.code})
            return redirect("tenders:unavailabilities")
    return form_page(
        request,
        form,
        title=_declaring(request),
        lead=_("Availability is not paid for this time. What is past cannot be withdrawn later."),
        button=_declaring(request),
        back=reverse("tenders:unavailabilities"),
    )


@allow(*_DECLARERS)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    visible, is_staff = (
        queries.unavailabilities_visible_to(request.user),
        access_of(request.user).is_staff,
    )
    span = get_object_or_404(visible if is_staff else visible.filter(declared=True), pk=pk)
    form = (forms.WithdrawalForm if is_staff else django_forms.Form)(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            availability.withdraw_unavailability(
                unavailability=span, now=timezone.now(), by=request.user, **form.cleaned_data
            )
            messages.success(request, _("It was withdrawn."))
            return redirect("tenders:unavailabilities")
    return form_page(
        request,
        form,
        title=_("Withdraw unavailability"),
        lead=f"{span.contract.code} · {formats.span(span.period)}",
        text=_("The unit counts as available from the next quarter-hour. Time already past stays."),
        button=_("Withdraw"),
        back=reverse("tenders:unavailabilities"),
    )
