from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from flex.access.guards import allow, public
from flex.access.roles import STAFF, Role, access_of, require
from flex.calendar.models import ExtraHoliday
from flex.calendar.rules import day_at
from flex.files.cells import words
from flex.parameters import history
from flex.parameters.forms import AmendmentForm, SearchForm
from flex.parameters.operations import amend_parameter
from flex.parameters.tables import ChangeTable, StandingTable
from flex.web.forms import refusals_shown_on
from flex.web.lists import list_page


@allow(*STAFF)
@require_safe
def parameters(request: HttpRequest) -> HttpResponse:
    today = day_at(timezone.now())
    form = SearchForm({"day": request.GET.get("day") or today, "q": request.GET.get("q", "")})
    rows = history.standings(form.cleaned_data["day"]) if form.is_valid() else []
    sought = words(form.cleaned_data.get("q", "")).split()
    return list_page(
        request,
        title=_("Parameters"),
        lead=_("The market’s thresholds and deadlines. Open one to see its history or amend it."),
        table=StandingTable,
        rows=[
            one
            for one in rows
            if all(word in words(f"{one.label} {one.name} {one.clause}") for word in sought)
        ],
        empty=_("Choose a valid day.") if "day" in form.errors else _("No parameter matches."),
        template="flex/parameters/list.html",
        context={"form": form},
    )


@allow(*STAFF)
@require_http_methods(["GET", "HEAD", "POST"])
def parameter(request: HttpRequest, name: str) -> HttpResponse:
    if name not in history.in_use():
        raise Http404
    today = day_at(timezone.now())
    if posted := request.method == "POST":
        require(request.user, Role.ADMINISTRATOR)
    form = AmendmentForm(request.POST if posted else None, name=name, today=today)
    if form.is_valid():
        day, value, reason = (form.cleaned_data[key] for key in ("day", "value", "reason"))
        with refusals_shown_on(form):
            amend_parameter(
                name=name, applies_from=day, value=value, reason=reason, by=request.user
            )
            messages.success(request, _("The amendment is recorded and published."))
            return redirect("flex:parameter", name)
    return list_page(
        request,
        title=history.label_of(name),
        table=ChangeTable,
        rows=[change for change in history.changes() if change.name == name],
        exclude=("label",),
        empty=_("This parameter has never been amended."),
        template="flex/parameters/parameter.html",
        context={
            "standing": next(one for one in history.standings(today) if one.name == name),
            "form": form if access_of(request.user).has(Role.ADMINISTRATOR) else None,
        },
    )


@public
@require_safe
def amendments(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Amendments to the rules"),
        lead=_(
            "The operator may amend the market’s thresholds and deadlines (clause 8.2). "
            "Days before an amendment keep the earlier value."
        ),
        table=ChangeTable,
        rows=history.changes(),
        empty=_("No threshold or deadline has been amended."),
        template="flex/parameters/amendments.html",
        context={"holidays": ExtraHoliday.objects.all()},
    )
