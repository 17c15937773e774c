"""Upload, preview and template: the same three pages for assets and for neighbour plants."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from flex.access.guards import allow
from flex.access.pages import own_provider
from flex.assets import labels
from flex.assets import queries as assets
from flex.assets.bulk import operations, queries, reading, sheets
from flex.assets.bulk.models import HeldFile
from flex.assets.bulk.review import Review, layout_of, review_file
from flex.assets.fields import FileForm
from flex.assets.models import TECHNOLOGIES
from flex.assets.neighbours.operations import KEEPERS
from flex.assets.registration import EDITORS
from flex.assets.rules import WEATHER_DRIVEN
from flex.assets.views import form_page
from flex.calendar.rules import day_at
from flex.errors import Refusal
from flex.files.errors import NeedsDecimalMark
from flex.files.numbers import MARKS
from flex.web import exports, formats
from flex.web.forms import bound, refusals_shown_on

ROWS_SHOWN = 50
FAULTS_SHOWN = 200
ASSETS, NEIGHBOURS = HeldFile.Purpose.ASSETS, HeldFile.Purpose.NEIGHBOURS


@allow(*EDITORS)
@form_page
def upload_assets(request: HttpRequest) -> HttpResponse:
    return _upload(request, ASSETS, _("Import assets"))


@allow(*KEEPERS)
@form_page
def upload_neighbours(request: HttpRequest) -> HttpResponse:
    return _upload(request, NEIGHBOURS, _("Import neighbour plants"))


@allow(*EDITORS)
@form_page
def preview_assets(request: HttpRequest, pk: int) -> HttpResponse:
    return _preview(request, get_object_or_404(queries.visible_to(request.user, ASSETS), pk=pk))


@allow(*KEEPERS)
@form_page
def preview_neighbours(request: HttpRequest, pk: int) -> HttpResponse:
    return _preview(request, get_object_or_404(queries.visible_to(request.user, NEIGHBOURS), pk=pk))


@allow(*EDITORS)
@require_safe
def assets_template(request: HttpRequest) -> HttpResponse:
    stored = assets.visible_to(request.user).filter(retired_at=None)
    return _template(request, reading.ASSETS, stored, _("Assets"))


@allow(*KEEPERS)
@require_safe
def neighbours_template(request: HttpRequest) -> HttpResponse:
    stored = assets.neighbours_visible_to(request.user)
    return _template(request, reading.NEIGHBOURS, stored, _("Neighbour plants"))


def _template(request: HttpRequest, layout: reading.Layout, stored: Any, name: str) -> HttpResponse:
    filled = stored.order_by("pk") if "filled" in request.GET else []
    rows = sheets.sheet_rows(layout, (asset.description for asset in filled))
    if request.GET.get("kind") == "csv":
        return exports.download(rows, name=slugify(name), kind="csv")
    headers = {"Content-Disposition": content_disposition_header(True, f"{slugify(name)}.xlsx")}
    content = sheets.workbook(layout, rows)
    return HttpResponse(content, exports.CONTENT_TYPES["xlsx"], headers=headers)


def _routes(purpose: str) -> dict[str, str]:
    one = "asset" if purpose == ASSETS else "neighbour"
    pages = {page: f"flex:{one}_{page}" for page in ("upload", "preview", "template")}
    return pages | {"list": f"flex:{purpose}"}


def _upload(request: HttpRequest, purpose: HeldFile.Purpose, title: str) -> HttpResponse:
    form = bound(request, FileForm, kinds="CSV, Excel (.xlsx)", megabytes=reading.MAX_MEGABYTES)
    if form.is_valid():
        file = form.cleaned_data["file"]
        with refusals_shown_on(form, "file"):
            held = operations.hold_file(
                purpose=purpose,
                provider=own_provider(request) if purpose == ASSETS else None,
                name=file.name,
                content=file.read(),
                now=timezone.now(),
                by=request.user,
            )
            return redirect(_routes(purpose)["preview"], held.pk)
    layout = layout_of(purpose)
    page = {
        "title": title,
        "form": form,
        "routes": _routes(purpose),
        "of_assets": purpose == ASSETS,
        "columns": [
            (labels.FIELDS[column], column in layout.optional, _content(column, purpose))
            for column in layout.columns
        ],
    }
    return render(request, "flex/assets/upload.html", page)


def _content(column: str, purpose: str) -> str:
    choices = reading.CHOICES.get(column, {})
    if purpose == NEIGHBOURS:
        choices = {code: name for code, name in choices.items() if code in WEATHER_DRIVEN}
    return "; ".join(map(str, choices.values())) or str(labels.HINTS[column])


def _preview(request: HttpRequest, held: HeldFile) -> HttpResponse:
    """The decimal mark travels in the address, so what is stored is what that page showed."""
    if held.outcome is not None:
        return _report(request, held, held.outcome)
    decimal = asked if (asked := request.GET.get("decimal")) in MARKS else None
    now = timezone.now()
    page: dict[str, Any] = {"title": _("Check before storing"), "name": held.name}
    page |= {"routes": _routes(held.purpose), "of_assets": held.purpose == ASSETS}
    page |= {"labels": labels.FIELDS, "asks_decimal": decimal is not None, "decimal": decimal}
    try:
        if request.method == "POST":
            counts = operations.store_file(held=held, decimal=decimal, now=now, by=request.user)
            return _report(request, held, counts)
    except Refusal as refusal:
        page["refusal"] = refusal
    try:
        page |= _shown(review_file(held, decimal=decimal, today=day_at(now)))
    except NeedsDecimalMark:
        page |= {"asks_decimal": True, "refusal": None}
    except Refusal as refusal:
        page["refusal"] = refusal
    return render(request, "flex/assets/preview.html", page)


def _shown(review: Review) -> dict[str, Any]:
    rows = [(one, asset.description.differences(one)) for asset, one in review.changed]
    rows += [(one, []) for one in review.new]
    return {
        "review": review,
        "faulty_rows": len({fault.row for fault in review.faults}),
        "faults": review.faults[:FAULTS_SHOWN],
        "more_faults": len(review.faults[FAULTS_SHOWN:]),
        "rows": [
            (one, TECHNOLOGIES[one.technology], [labels.FIELDS[name] for name in changed])
            for one, changed in rows[:ROWS_SHOWN]
        ],
        "more_rows": len(rows[ROWS_SHOWN:]),
        "points": [one for one, _changed in rows],
    }


def _report(request: HttpRequest, held: HeldFile, counts: dict[str, int]) -> HttpResponse:
    text = _("%(name)s is stored. New: %(new)s; changed: %(changed)s; unchanged: %(unchanged)s.")
    numbers = {key: formats.number(count) for key, count in counts.items()}
    messages.success(request, text % {"name": held.name, **numbers})
    return redirect(_routes(held.purpose)["list"])
