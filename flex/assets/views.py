from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from flex.access.guards import allow
from flex.access.pages import own_provider
from flex.access.roles import MEMBERS, STAFF, Role, access_of
from flex.assets import labels, queries, registration
from flex.assets.descriptions import Description
from flex.assets.forms import AssetForm, ConnectionForm
from flex.assets.locks import commitment, locks_on
from flex.assets.models import PAPERS, PLANS, Asset
from flex.assets.plans import Plan
from flex.assets.registration import EDITORS
from flex.assets.tables import AssetFilter, AssetTable
from flex.calendar.rules import day_at
from flex.errors import Refusal
from flex.web.formats import worded
from flex.web.forms import posted, refusals_shown_on
from flex.web.links import addresses
from flex.web.lists import list_page
from flex.zones import queries as zones

MOST_ON_THE_MAP = 500

form_page = require_http_methods(["GET", "HEAD", "POST"])


def asset_or_404(request: HttpRequest, pk: int) -> Asset:
    rows = queries.registered_visible_to(request.user).select_related("provider")
    return get_object_or_404(queries.with_standing(rows, day_at(timezone.now())), pk=pk)


@allow(*STAFF, *MEMBERS)
@require_safe
def assets(request: HttpRequest) -> HttpResponse:
    access = access_of(request.user)
    rows = queries.registered_visible_to(request.user).select_related("provider")
    rows = queries.with_standing(rows, day_at(timezone.now())).order_by("name", "cpe")
    filters = AssetFilter(request.GET, rows, for_staff=access.is_staff)
    located = filters.qs.exclude(latitude=None).values("pk", "name", "latitude", "longitude")
    points, address = list(located[: MOST_ON_THE_MAP + 1]), addresses("flex:asset")
    return list_page(
        request,
        title=_("Assets"),
        lead=_("Only the provider and the operator’s staff can see an asset."),
        table=AssetTable,
        filters=filters,
        exclude=() if access.is_staff else ("provider",),
        empty=_("There are no assets yet. A provider adds them one by one, or from a spreadsheet."),
        template="flex/assets/assets.html",
        context={
            "may_edit": access.has(*EDITORS),
            "points": [{**one, "url": address(one["pk"])} for one in points[:MOST_ON_THE_MAP]],
            "map_is_cut": len(points) > MOST_ON_THE_MAP,
        },
    )


@allow(*STAFF, *MEMBERS)
@require_safe
def asset(request: HttpRequest, pk: int) -> HttpResponse:
    found, access = asset_or_404(request, pk), access_of(request.user)
    inside = []
    if found.latitude is not None and found.longitude is not None:
        inside = zones.zones_at(found.latitude, found.longitude, zones.visible_to(request.user))
    papers = queries.papers_of(found) if found.planned else {}
    page = {
        "title": str(found),
        "asset": found,
        "points": [found],
        "zones": inside,
        "labels": labels.FIELDS,
        "directions": labels.WAYS.get(labels.way_of(found.offers_up, found.offers_down)),
        "state": labels.STATES["planned" if found.planned else "existing"],
        "plan": PLANS[found.plan or Plan.SIMPLE],
        "claims": found.claims.order_by("-pk"),
        "papers": [(paper, PAPERS[paper], sent) for paper, sent in papers.items()],
        "is_staff": access.is_staff,
        "is_editor": access.has(*EDITORS),
        "is_reviewer": access.has(Role.REVIEWER),
        "is_committed": commitment(found, day_at(timezone.now())) is not None,
    }
    return render(request, "flex/assets/asset.html", page)


@allow(*EDITORS)
@form_page
def add(request: HttpRequest) -> HttpResponse:
    form = AssetForm(posted(request), before=Description())
    if form.is_valid():
        with form.showing_faults():
            added = registration.register_asset(
                provider=own_provider(request),
                description=form.description,
                now=timezone.now(),
                by=request.user,
            )
            messages.success(request, _("The asset was saved."))
            return redirect("flex:asset", added.pk)
    return _form_page(request, _("Add an asset"), form)


@allow(*EDITORS, Role.REVIEWER)
@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    found, now = asset_or_404(request, pk), timezone.now()
    locks = locks_on(found, day_at(now), for_staff=access_of(request.user).is_staff)
    form = AssetForm(posted(request), before=found.description, locks=locks)
    if form.is_valid():
        with form.showing_faults():
            registration.change_asset(
                asset=found, description=form.description, now=now, by=request.user
            )
            messages.success(request, _("The asset was saved."))
            return redirect("flex:asset", pk)
    return _form_page(request, str(found), form)


def _form_page(request: HttpRequest, title: str, form: AssetForm) -> HttpResponse:
    page = {"title": title, "form": form, "zones": zones.public_zones(), "points": [form.before]}
    return render(request, "flex/assets/form.html", page)


@allow(*EDITORS)
@form_page
def connect(request: HttpRequest, pk: int) -> HttpResponse:
    found = asset_or_404(request, pk)
    form = ConnectionForm(posted(request), initial={"cpe": found.stated_cpe})
    if form.is_valid():
        with refusals_shown_on(form, "cpe"):
            cpe, now = form.cleaned_data["cpe"], timezone.now()
            registration.connect_asset(asset=found, cpe=cpe, now=now, by=request.user)
            messages.success(request, _("The operator will check your right to the CPE."))
            return redirect("flex:asset", pk)
    page = {
        "title": _("Declare it connected"),
        "lead": _("The asset counts as existing once the operator confirms your right to its CPE."),
        "button": _("Declare it connected"),
        "asset": found,
        "form": form,
    }
    return render(request, "flex/assets/step.html", page)


@allow(*EDITORS)
@require_POST
def claim_again(request: HttpRequest, pk: int) -> HttpResponse:
    done = _("The operator will check your right to the CPE.")
    return _step(request, pk, registration.claim_again, done)


@allow(*EDITORS)
@form_page
def retire(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        return _step(request, pk, registration.retire_asset, _("The asset was retired."))
    page = {
        "title": _("Retire the asset"),
        "lead": _(
            "It can no longer be bid, and your right to its CPE ends today. "
            "If you reinstate it, the operator must confirm the right again."
        ),
        "button": _("Retire the asset"),
        "asset": asset_or_404(request, pk),
    }
    return render(request, "flex/assets/step.html", page)


@allow(*EDITORS)
@require_POST
def reinstate(request: HttpRequest, pk: int) -> HttpResponse:
    return _step(request, pk, registration.reinstate_asset, _("The asset was reinstated."))


def _step(request: HttpRequest, pk: int, operation: Callable[..., None], done: str) -> HttpResponse:
    try:
        operation(asset=asset_or_404(request, pk), now=timezone.now(), by=request.user)
        messages.success(request, done)
    except Refusal as refusal:
        messages.error(request, worded(refusal))
    return redirect("flex:asset", pk)
