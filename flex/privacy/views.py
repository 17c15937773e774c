from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import allow, public, signed_in
from flex.access.pages import form_page
from flex.access.people import address_of, label_of, name_of
from flex.access.roles import Role, access_of
from flex.calendar.rules import day_at
from flex.privacy import operations, queries
from flex.privacy.export import personal_data
from flex.privacy.forms import AnswerForm, ErasureAnswerForm, NameForm, RequestForm
from flex.privacy.models import DataRequest
from flex.privacy.rules import KEPT_YEARS
from flex.privacy.tables import RequestFilter, RequestTable
from flex.web.forms import posted, refusals_shown_on
from flex.web.lists import list_page


@public
@require_safe
def notice(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Privacy notice"),
        "years": KEPT_YEARS,
        "officer": getattr(settings, "FOLGA_DATA_PROTECTION_OFFICER", ""),
    }
    return render(request, "flex/privacy/notice.html", context)


@signed_in
def own_data(request: HttpRequest) -> HttpResponse:
    user, now = request.user, timezone.now()
    form = RequestForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            operations.make_request(**form.cleaned_data, now=now, by=user)
            messages.success(request, _("Your request was sent."))
            return redirect("flex:own-data")
    context = {
        "title": _("My data"),
        "form": form,
        "name": name_of(user),
        "has_name": hasattr(user, "first_name"),
        "address": address_of(user),
        "consent": queries.latest_consent(user),
        "requests": queries.requests_of(user),
        "restricted": queries.is_restricted(user),
        "obstacles": queries.obstacles(user, day_at(now)),
    }
    return render(request, "flex/privacy/own.html", context)


@signed_in
def own_name(request: HttpRequest) -> HttpResponse:
    initial = {name: getattr(request.user, name, "") for name in NameForm.base_fields}
    form = NameForm(posted(request), initial=initial)
    if form.is_valid():
        operations.correct_name(**form.cleaned_data, by=request.user)
        messages.success(request, _("Your name was saved."))
        return redirect("flex:own-data")
    return form_page(request, form, title=_("Correct my name"), back="flex:own-data")


@signed_in
@require_safe
def export(request: HttpRequest) -> HttpResponse:
    return JsonResponse(
        personal_data(request.user),
        json_dumps_params={"indent": 1, "ensure_ascii": False},
        headers={"Content-Disposition": 'attachment; filename="personal-data.json"'},
    )


@signed_in
@require_POST
def lift_restriction(request: HttpRequest) -> HttpResponse:
    operations.lift_restriction(by=request.user)
    messages.success(request, _("The restriction was lifted. You can apply or be invited again."))
    return redirect("flex:own-data")


@allow(*queries.READERS)
@require_safe
def data_requests(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Data requests"),
        lead=_(
            "What people have asked about their personal data. Open a request to read or decide it."
        ),
        table=RequestTable,
        filters=RequestFilter(request.GET, queries.visible_to(request.user)),
        empty=_("Nobody has made a request about their personal data."),
    )


@allow(*queries.READERS)
def data_request(request: HttpRequest, pk: int) -> HttpResponse:
    asked, now = get_object_or_404(queries.visible_to(request.user), pk=pk), timezone.now()
    erases = asked.kind == DataRequest.Kind.ERASURE
    form = (ErasureAnswerForm if erases else AnswerForm)(posted(request))
    decide = {"grant": operations.grant, "refuse": operations.refuse}.get(
        request.POST.get("decision", "")
    )
    if form.is_valid() and decide:
        with refusals_shown_on(form):
            decide(request=asked, reason=form.cleaned_data["reason"], now=now, by=request.user)
            messages.success(request, _("The decision was recorded and carried out."))
            return redirect("flex:data-request", pk)
    is_open = asked.status == DataRequest.Status.OPEN
    ends_use = is_open and asked.kind != DataRequest.Kind.CORRECTION
    context = {
        "title": _("Data request %(number)s") % {"number": asked.pk},
        "asked": asked,
        "person": label_of(asked.user),
        "form": form,
        "may_decide": is_open and access_of(request.user).has(Role.ADMINISTRATOR),
        "obstacles": queries.obstacles(asked.user, day_at(now)) if ends_use else [],
        "closes": queries.sole_provider(asked.user) if ends_use else None,
    }
    return render(request, "flex/privacy/request.html", context)
