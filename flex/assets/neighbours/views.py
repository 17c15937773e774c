import django_tables2 as tables
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import allow
from flex.access.roles import STAFF, access_of
from flex.assets import labels, queries
from flex.assets.forms import NeighbourForm
from flex.assets.neighbours import operations
from flex.assets.neighbours.operations import KEEPERS
from flex.assets.tables import SiteFilter
from flex.assets.views import form_page
from flex.web.columns import KiloColumn, NumberColumn
from flex.web.forms import posted
from flex.web.lists import list_page

MOST_ON_THE_MAP = 3000


class PlantTable(tables.Table):
    cpe = tables.Column("CPE")
    name = tables.Column(labels.FIELDS["name"])
    technology = tables.Column(labels.FIELDS["technology"])
    installed_w = KiloColumn(labels.FIELDS["installed_kw"], places=None)
    latitude = NumberColumn(labels.FIELDS["latitude"], places=5)
    longitude = NumberColumn(labels.FIELDS["longitude"], places=5)


class KeptPlantTable(PlantTable):
    cpe = tables.Column("CPE", linkify=("flex:neighbour", [tables.A("pk")]))

    class Meta:
        sequence = ("cpe", "...")


@allow(*STAFF)
@require_safe
def neighbours(request: HttpRequest) -> HttpResponse:
    may_edit = access_of(request.user).has(*KEEPERS)
    filters = SiteFilter(request.GET, queries.neighbours_visible_to(request.user).order_by("cpe"))
    points = filters.qs.values("name", "latitude", "longitude")[:MOST_ON_THE_MAP]
    return list_page(
        request,
        title=_("Neighbour plants"),
        lead=_(
            "Solar, wind and hydro plants that provide no flexibility. "
            "Their readings give the baseline of those that do."
        ),
        table=KeptPlantTable if may_edit else PlantTable,
        filters=filters,
        empty=_("There are no neighbour plants yet. Import them from a spreadsheet."),
        template="flex/assets/neighbours.html",
        context={"may_edit": may_edit, "points": points},
    )


@allow(*KEEPERS)
@form_page
def neighbour(request: HttpRequest, pk: int) -> HttpResponse:
    plant = get_object_or_404(queries.neighbours_visible_to(request.user), pk=pk)
    form = NeighbourForm(posted(request), before=plant.description)
    if form.is_valid():
        with form.showing_faults():
            operations.correct_neighbour(plant=plant, description=form.description, by=request.user)
            messages.success(request, _("The plant was saved."))
            return redirect("flex:neighbours")
    page = {"title": str(plant), "plant": plant, "form": form}
    return render(request, "flex/assets/neighbour.html", page)


@allow(*KEEPERS)
@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    plant = get_object_or_404(queries.neighbours_visible_to(request.user), pk=pk)
    operations.remove_neighbour(plant=plant, by=request.user)
    messages.success(request, _("The plant was removed."))
    return redirect("flex:neighbours")
