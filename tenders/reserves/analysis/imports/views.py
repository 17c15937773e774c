from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, access_of
from flex.web import exports, formats
from flex.web.columns import DayColumn, NumberColumn, TimeColumn
from flex.web.forms import bound, refusals_announced, refusals_shown_on
from flex.web.lists import ChoiceFilter, list_page
from tenders.reserves.analysis.imports import operations
from tenders.reserves.analysis.imports.forms import FileForm
from tenders.reserves.analysis.imports.layouts import LAYOUTS, Field, Number
from tenders.reserves.analysis.imports.models import AnalysisFile
from tenders.reserves.analysis.imports.queries import IMPORTERS, days_replaced_by, visible_to
from tenders.reserves.analysis.technologies import TECHNOLOGIES

ROWS_SHOWN = 12


class FileTable(tables.Table):
    name = tables.Column(_("File"), linkify=("tenders:analysis-file", [tables.A("pk")]))
    kind = tables.Column(_("Contents"))
    first_day = DayColumn(_("First day"))
    last_day = DayColumn(_("Last day"))
    row_count = NumberColumn(_("Rows"))
    stored_at = TimeColumn(_("Stored at"), default=_("Not yet stored"))
    published_at = TimeColumn(_("Published at"), default=_("Staff only"))


class FileFilter(django_filters.FilterSet):
    kind = ChoiceFilter(choices=AnalysisFile.Kind.choices, label=_("Contents"))


@allow(*STAFF)
def files(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("The analyser’s files"),
        lead=_("For each day, the file stored last counts. Providers see only published files."),
        table=FileTable,
        filters=FileFilter(request.GET, visible_to(request.user).order_by("-pk")),
        empty=_("Nothing has been imported. Start with a month’s workbook of offers."),
        template="tenders/reserves/analysis/files.html",
        context={"may_import": access_of(request.user).has(*IMPORTERS)},
    )


@allow(*IMPORTERS)
def import_file(request: HttpRequest) -> HttpResponse:
    if layout := LAYOUTS.get(request.GET.get("template", "")):
        headings = [_heading(field) for field in layout.fields.values()]
        return exports.download([headings], name=request.GET["template"], kind="xlsx")
    if (form := bound(request, FileForm)).is_valid():
        with refusals_shown_on(form, "file"):
            held = operations.hold_file(
                contents=form.contents(),
                name=form.cleaned_data["file"].name,
                kind=form.cleaned_data["kind"],
                minutes=form.cleaned_data["minutes"],
                now=timezone.now(),
                by=request.user,
            )
            return redirect("tenders:analysis-file", held.pk)
    layouts = [
        (kind, label, [(_heading(one), one.required) for one in LAYOUTS[kind].fields.values()])
        for kind, label in AnalysisFile.Kind.choices
    ]
    page = {"title": _("Import a file for analysis"), "form": form, "layouts": layouts}
    return render(request, "tenders/reserves/analysis/import.html", page)


@allow(*STAFF)
def one_file(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(visible_to(request.user), pk=pk)
    fields = LAYOUTS[file.kind].fields
    page = {
        "title": file.name if file.stored_at else _("Check before storing"),
        "file": file,
        "has_periods": "period" in fields,
        "headings": [(_heading(one), isinstance(one, Number)) for one in fields.values()],
        "rows": list(islice(_rows_as_read(file), ROWS_SHOWN)),
        "replaced": 0 if file.stored_at else days_replaced_by(file, request.user),
        "may_import": access_of(request.user).has(*IMPORTERS),
    }
    return render(request, "tenders/reserves/analysis/file.html", page)


@allow(*IMPORTERS)
@require_POST
def store_file(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(visible_to(request.user), pk=pk)
    with refusals_announced(request):
        operations.store_file(file=file, now=timezone.now(), by=request.user)
        messages.success(request, gettext("%(name)s is stored.") % {"name": file.name})
    return redirect("tenders:analysis-files")


@allow(*IMPORTERS)
@require_POST
def publish_file(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(visible_to(request.user), pk=pk)
    with refusals_announced(request):
        operations.publish_file(file=file, now=timezone.now(), by=request.user)
        messages.success(request, gettext("Every provider can now analyse this file."))
    return redirect("tenders:analysis-file", pk)


@allow(*IMPORTERS)
@require_POST
def remove_file(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_announced(request):
        for file in visible_to(request.user).filter(pk=pk):
            operations.remove_file(file=file, by=request.user)
            messages.success(request, gettext("%(name)s was removed.") % {"name": file.name})
    return redirect("tenders:analysis-files")


def _heading(field: Field) -> str:
    return field.headings[formats.in_portuguese()]


def _rows_as_read(file: AnalysisFile) -> Iterator[list[tuple[str, bool]]]:
    layout = LAYOUTS[file.kind]
    for part in file.days.order_by("day").iterator(chunk_size=1):
        day = [(formats.day(part.day), False)] if part.day else []
        for row in part.rows:
            values = zip(layout.values, row, strict=True)
            yield day + [_cell(name, layout.fields[name], value) for name, value in values]


def _cell(name: str, field: Field, value: Any) -> tuple[str, bool]:
    if value is None:
        return formats.NOTHING, isinstance(field, Number)
    if isinstance(field, Number):
        places = 2 if name == "efficiency" else -(field.places or 0)
        return formats.number(Decimal(value).scaleb(places), field.places), True
    return str(TECHNOLOGIES[value]) if name in ("technology", "fuel") else value, False
