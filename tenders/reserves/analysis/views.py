from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import django_tables2 as tables
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.calendar.rules import Days
from flex.web import formats
from flex.web.columns import DayColumn, NumberColumn
from flex.web.lists import list_page
from tenders.reserves.analysis.forms import SPAN, UNITS, SelectionForm
from tenders.reserves.analysis.imports.queries import IMPORTERS

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    from tenders.reserves.analysis.studies.study import Study

TEMPLATE = "tenders/reserves/analysis/analyser.html"


@dataclass(frozen=True)
class Tab:
    title: "StrOrPromise"
    function: str
    """Its place under `studies`, which is imported only when a page needs pandas."""
    asks: tuple[str, ...] = SPAN


TABS = {
    "curves": Tab(_("Units’ curves"), "curves.unit_curves", (*SPAN, *UNITS, "overlay")),
    "market": Tab(_("Market curve"), "curves.market_curve"),
    "awards": Tab(_("Awards by technology"), "series.awards_by_technology"),
    "hydro": Tab(_("Hydro offers"), "series.hydro_against_need"),
    "need": Tab(_("Need and load"), "series.need_and_load"),
    "compare": Tab(_("Units compared"), "units.compared", (*SPAN, *UNITS, "extreme")),
    "area": Tab(_("Balance area"), "series.area_sales_against_offers", (*SPAN, "area")),
    "offer-correlations": Tab(_("Correlation of offers"), "units.offer_correlations"),
    "award-correlations": Tab(_("Correlation of awards"), "units.award_correlations"),
    "monthly": Tab(_("Monthly statistics"), "monthly.statistics", ()),
    "costs": Tab(_("Marginal costs"), "units.costs", (*SPAN, *UNITS)),
    "units": Tab(_("Units’ data"), "units.catalogue", ()),
}


class PlacesColumn(NumberColumn):
    """Shows a decimal with the places that it has."""

    def render(self, value: Any) -> str:
        return formats.number(value, -int(Decimal(value).as_tuple().exponent))


@allow(*STAFF, *MEMBERS)
def analyser(request: HttpRequest, tab: str = "curves") -> HttpResponse:
    if tab not in TABS:
        raise Http404
    access = access_of(request.user)
    form = SelectionForm(request.GET, asks=TABS[tab].asks, user=request.user, now=timezone.now())
    page = {
        "form": form,
        "tabs": TABS,
        "tab": tab,
        "kept": [
            (name, value)
            for name in SelectionForm.base_fields.keys() - form.fields.keys()
            for value in request.GET.getlist(name)
        ],
        "is_staff": access.is_staff,
        "may_import": access.has(*IMPORTERS),
    }
    if not form.is_valid():
        return render(request, TEMPLATE, {**page, "title": TABS[tab].title})
    from tenders.reserves.analysis.studies.frames import Frames

    selection = form.selection()
    study = import_string(f"{__package__}.studies.{TABS[tab].function}")(Frames(selection))
    year = selection.days.first.year
    days = Days(date(year, 1, 1), date(year, 12, 31)) if tab == "monthly" else selection.days
    return list_page(
        request,
        title=TABS[tab].title,
        table=_table_of(study),
        rows=[{f"c{index}": cell for index, cell in enumerate(row)} for row in study.rows],
        empty="",
        template=TEMPLATE,
        context={**page, "study": study, "is_partial": selection.source.is_partial(days)},
    )


def _table_of(study: "Study") -> type[tables.Table]:
    columns = {}
    for index, heading in enumerate(study.headings):
        sample = next((row[index] for row in study.rows if row[index] is not None), None)
        kinds: dict[type, type[tables.Column]] = {str: tables.Column, date: DayColumn}
        columns[f"c{index}"] = kinds.get(type(sample), PlacesColumn)(heading)
    return type("StudyTable", (tables.Table,), columns)
