from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from flex.access.guards import allow
from flex.access.roles import Role, access_of
from flex.errors import Refusal
from flex.metering.forms import AnswersForm, UploadForm
from flex.metering.operations import IMPORTERS, ImportOutcome
from flex.metering.reading import MeterFile, summarise
from flex.metering.tables import ImportFilter, ImportTable
from flex.metering.uploads import operations, queries
from flex.web import formats
from flex.web.forms import refusals_shown_on
from flex.web.lists import list_page

METERS_SHOWN = 100
WARNINGS_SHOWN = 20


@allow(*IMPORTERS, Role.AUDITOR)
@require_safe
def imports(request: HttpRequest) -> HttpResponse:
    return list_page(
        request,
        title=_("Meter imports"),
        lead=_("Every import that added or corrected a reading."),
        table=ImportTable,
        filters=ImportFilter(request.GET, queries.imports_visible_to(request.user)),
        empty=_("No readings have been imported yet. Start by uploading a meter file."),
        template="flex/metering/imports.html",
        context={"may_upload": access_of(request.user).has(*IMPORTERS)},
    )


@allow(*IMPORTERS)
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        with refusals_shown_on(form, "file"):
            held = operations.hold_upload(
                name=file.name, content=file.read(), now=timezone.now(), by=request.user
            )
            return redirect("flex:meter_preview", held.pk)
    context = {"title": _("Upload readings"), "form": form}
    return render(request, "flex/metering/upload.html", context)


@allow(*IMPORTERS)
@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a file as it is understood, and store it on POST.

    The answers travel in the address, so what is stored is what that very page showed.
    """
    held = get_object_or_404(queries.visible_to(request.user), pk=pk)
    if held.outcome is not None:
        return _report(request, held.name, ImportOutcome(**held.outcome))
    form = AnswersForm(request.GET)
    context = {"title": _("Check before storing"), "name": held.name, "form": form}
    question = None
    try:
        if form.is_valid() and request.method == "POST":
            outcome = operations.store_upload(upload=held, answers=form.answers, by=request.user)
            return _report(request, held.name, outcome)
        if form.is_valid():
            context |= _understood(
                operations.read_upload(held, form.answers).seen_at(timezone.now())
            )
    except Refusal as refusal:
        question = operations.QUESTIONS.get(type(refusal))
        context["doubt" if question else "refusal"] = refusal
    form.ask(question)
    return render(request, "flex/metering/preview.html", context)


def _understood(file: MeterFile) -> dict[str, Any]:
    meters = [summarise(series) for series in file.series if len(series.quarters)]
    figures = ("readings", "import_wh", "export_wh", "estimates", "missing")
    return {
        "layout": file.layout,
        "warnings": file.warnings[:WARNINGS_SHOWN],
        "more_warnings": len(file.warnings[WARNINGS_SHOWN:]),
        "meter_count": len(meters),
        "meters": sorted(meters, key=lambda meter: -meter.missing)[:METERS_SHOWN],
        "total": {name: sum(getattr(meter, name) for meter in meters) for name in figures},
    }


def _report(request: HttpRequest, name: str, outcome: ImportOutcome) -> HttpResponse:
    counts = {key: formats.number(count) for key, count in asdict(outcome).items()}
    text = _(
        "%(name)s is stored. New readings: %(new)s; corrected: %(corrected)s; "
        "already held: %(unchanged)s."
    )
    if outcome.estimates_ignored:
        text += " " + _("Estimates left out in favour of measured values: %(estimates_ignored)s.")
    messages.success(request, text % {"name": name, **counts})
    return redirect("flex:meter_imports")
