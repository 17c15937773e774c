from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from flex.access.guards import allow, public
from flex.access.roles import STAFF, access_of
from flex.assets import queries as assets
from flex.assets.bulk import queries as files
from flex.assets.bulk.models import HeldFile
from flex.assets.bulk.operations import hold_file
from flex.assets.fields import FileForm
from flex.errors import Refusal
from flex.web.formats import worded
from flex.web.forms import bound, posted, refusals_shown_on
from flex.web.lists import list_page
from flex.zones import forms, importing, operations, queries, rules
from flex.zones.operations import PLANNERS
from flex.zones.tables import ZoneFilter, ZoneTable

MOST_DRAWN = 500
"""Zones on one map, and areas in one preview."""
FEW_ENOUGH_TO_TICK = 30

form_page = require_http_methods(["GET", "HEAD", "POST"])


@public
@require_safe
def finder(request: HttpRequest) -> HttpResponse:
    zones = queries.public_zones()
    form = forms.FinderForm(request.GET if "location" in request.GET else None)
    page = {"title": _("Is my site in a zone?"), "form": form, "zones": zones[:MOST_DRAWN]}
    if form.is_valid():
        latitude, longitude = form.cleaned_data["location"]
        found = queries.zones_at(latitude, longitude, zones)
        tenders = queries.open_tenders(found, timezone.now())
        page |= {"answered": True, "found": [(zone, tenders[zone.pk]) for zone in found]}
    return render(request, "flex/zones/finder.html", page)


@allow(*STAFF)
@require_safe
def zones(request: HttpRequest) -> HttpResponse:
    rows = queries.visible_to(request.user).defer("geometry").order_by("name")
    filters = ZoneFilter(request.GET, rows.annotate(tenders=Count("lots")))
    drawn = queries.visible_to(request.user).filter(pk__in=filters.qs.values("pk"))
    return list_page(
        request,
        title=_("Zones"),
        lead=_("A zone becomes public with the first tender that names it."),
        table=ZoneTable,
        filters=filters,
        empty=_("There are no zones yet. Import a GeoJSON file, or draw one on the map."),
        template="flex/zones/zones.html",
        context={
            "may_edit": access_of(request.user).has(*PLANNERS),
            "drawn": [
                {**one, "url": reverse("flex:zone", args=[one["pk"]])}
                for one in drawn.values("pk", "name", "geometry")[:MOST_DRAWN]
            ],
        },
    )


@allow(*STAFF)
@require_safe
def zone(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.visible_to(request.user), pk=pk)
    inside = queries.assets_in(found, assets.registered_visible_to(request.user))
    page = {
        "title": found.name,
        "zone": found,
        "zones": [found],
        "assets": inside,
        "providers": len({asset.provider_id for asset in inside}),
        "flexible_w": sum(asset.flexible_w for asset in inside),
        "may_edit": access_of(request.user).has(*PLANNERS),
        "in_use": queries.is_in_use(found),
    }
    return render(request, "flex/zones/zone.html", page)


@allow(*PLANNERS)
@form_page
def draw(request: HttpRequest) -> HttpResponse:
    form = forms.ZoneForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form, "name"):
            outlines = {form.cleaned_data["name"]: form.cleaned_data["corners"]}
            [created] = operations.create_zones(outlines=outlines, by=request.user)
            messages.success(request, _("The zone was saved."))
            return redirect("flex:zone", created.pk)
    others = queries.visible_to(request.user)[:MOST_DRAWN]
    page = {"title": _("Draw a zone"), "form": form, "zones": others}
    return render(request, "flex/zones/form.html", page)


@allow(*PLANNERS)
@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.visible_to(request.user), pk=pk)
    form = forms.ZoneForm(posted(request), initial={"name": found.name})
    form.fields["corners"].required = False
    form.fields["corners"].help_text = _("Leave this empty to keep the outline.")
    if form.is_valid():
        with refusals_shown_on(form):
            name, outline = form.cleaned_data["name"], form.cleaned_data["corners"]
            operations.change_zone(zone=found, name=name, outline=outline, by=request.user)
            messages.success(request, _("The zone was saved."))
            return redirect("flex:zone", pk)
    page = {"title": found.name, "form": form, "zones": [found]}
    page["is_fixed"] = queries.fixed_zones().filter(pk=pk).exists()
    return render(request, "flex/zones/form.html", page)


@allow(*PLANNERS)
@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(queries.visible_to(request.user), pk=pk)
    try:
        operations.delete_zone(zone=found, by=request.user)
    except Refusal as refusal:
        messages.error(request, worded(refusal))
        return redirect("flex:zone", pk)
    messages.success(request, _("The zone was deleted."))
    return redirect("flex:zones")


@allow(*PLANNERS)
@form_page
def upload(request: HttpRequest) -> HttpResponse:
    form = bound(request, FileForm, kinds="GeoJSON", megabytes=rules.MAX_FILE_MEGABYTES)
    if form.is_valid():
        file = form.cleaned_data["file"]
        with refusals_shown_on(form, "file"):
            held = hold_file(
                purpose=HeldFile.Purpose.ZONES,
                provider=None,
                name=file.name,
                content=file.read(),
                now=timezone.now(),
                by=request.user,
            )
            return redirect("flex:zone_preview", held.pk)
    return render(request, "flex/zones/upload.html", {"title": _("Import zones"), "form": form})


@allow(*PLANNERS)
@form_page
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Choose among a file's areas. The search travels in the address, and the ticks by POST."""
    held = get_object_or_404(files.visible_to(request.user, HeldFile.Purpose.ZONES), pk=pk)
    if held.outcome is not None:
        return _report(request, held.outcome["new"])
    search, areas = _searched(request, rules.read_features(bytes(held.content)))
    listed = areas[:MOST_DRAWN]
    usable = [area for area in listed if area.geometry]
    numbers = [area.number for area in usable]
    form = forms.FeatureChoiceForm(posted(request), numbers=numbers)
    ticked = numbers if len(numbers) <= FEW_ENOUGH_TO_TICK and not form.is_bound else []
    if form.is_valid():
        chosen = [area for area in usable if area.number in form.cleaned_data["features"]]
        with refusals_shown_on(form):
            name = form.cleaned_data["merged_name"]
            count = importing.store_areas(
                held=held, areas=chosen, merged_name=name, by=request.user
            )
            return _report(request, count)
    page = {
        "title": _("Choose the areas"),
        "name": held.name,
        "search": search,
        "form": form,
        "areas": listed,
        "more": len(areas) - len(listed),
        "usable": usable,
        "ticked": form.cleaned_data.get("features", []) if form.is_bound else ticked,
    }
    return render(request, "flex/zones/preview.html", page)


def _searched(
    request: HttpRequest, features: list[rules.Feature]
) -> tuple[forms.FeatureSearchForm, list[importing.Area]]:
    properties = rules.naming_properties(features)
    form = forms.FeatureSearchForm(request.GET, properties=properties)
    form.is_valid()
    named_by = form.cleaned_data.get("named_by") or next(iter(properties), "")
    search = form.cleaned_data.get("search", "")
    return form, importing.areas_of(features, named_by=named_by, search=search)


def _report(request: HttpRequest, count: int) -> HttpResponse:
    messages.success(request, _("Zones created: %(count)s.") % {"count": count})
    return redirect("flex:zones")
