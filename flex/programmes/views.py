from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.errors import Refusal
from flex.programmes import operations, queries
from flex.programmes.charts import programme_figure
from flex.programmes.errors import BadPublicationTime
from flex.programmes.forms import AnswersForm, StoreForm, UploadForm
from flex.programmes.matching import Plan
from flex.programmes.models import ProgrammeUpload
from flex.programmes.reading import Answers, Series
from flex.programmes.tables import ValueTable, VersionFilter, VersionTable
from flex.web import formats
from flex.web.forms import bound, posted, refusals_shown_on
from flex.web.lists import list_page

ENTRIES_SHOWN = 100
WARNINGS_SHOWN = 20


@allow(*STAFF, *MEMBERS)
@require_safe
def versions(request: HttpRequest) -> HttpResponse:
    access = access_of(request.user)
    rows = queries.visible_to(request.user).select_related("asset__provider")
    return list_page(
        request,
        title=_("Market programmes"),
        lead=_("Every version that providers declared and that the market published."),
        table=VersionTable,
        filters=VersionFilter(request.GET, rows.order_by("-start", "-received_at", "-pk")),
        exclude=() if access.is_staff else ("provider",),
        empty=_("There are no programmes yet. Only assets in the wholesale market need one."),
        template="flex/programmes/versions.html",
        context={"may_send": access.has(*operations.ANY_SENDER)},
    )


@allow(*STAFF, *MEMBERS)
@require_safe
def version(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(queries.visible_to(request.user), pk=pk)
    series = stored.as_series()
    step = series.resolution_minutes // 15
    starts = range(series.start, series.period.end, step)
    return list_page(
        request,
        title=_("Programme for %(asset)s") % {"asset": stored.asset},
        lead=f"{stored.asset.cpe} · {formats.span(series.period)}",
        table=ValueTable,
        rows=[
            {"start": start, "end": start + step, "watts": watts}
            for start, watts in zip(starts, series.injection_w, strict=True)
        ],
        empty="",
        template="flex/programmes/version.html",
        context={"version": stored, "series": series, "figure": _figure(series)},
    )


@allow(*operations.ANY_SENDER)
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    form = bound(request, UploadForm)
    if form.is_valid():
        file = form.cleaned_data["file"]
        with refusals_shown_on(form, "file"):
            held = operations.hold_upload(
                content=file.read(), name=file.name, now=timezone.now(), by=request.user
            )
            return redirect("flex:programme_preview", held.pk)
    reference = access_of(request.user).is_staff
    title = _("Upload reference programmes") if reference else _("Send a programme")
    context = {"title": title, "form": form, "reference": reference}
    return render(request, "flex/programmes/upload.html", context)


@allow(*operations.ANY_SENDER)
@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a file as it is understood, and store it on POST. The answers travel in the address."""
    held = get_object_or_404(queries.uploads_visible_to(request.user), pk=pk)
    if held.versions_stored is not None:
        return _report(request, held.name, held.versions_stored)
    reference = access_of(request.user).is_staff
    form = AnswersForm(request.GET, user=request.user)
    store = StoreForm(posted(request), reference=reference)
    context = {"title": _("Check before storing"), "name": held.name, "reference": reference}
    question = None
    try:
        if form.is_valid():
            if store.is_valid() and (count := _stored(request, held, form.answers, store)):
                return _report(request, held.name, count)
            plan = operations.read_plan(
                content=bytes(held.content), name=held.name, answers=form.answers, by=request.user
            )
            context |= _understood(plan)
    except Refusal as refusal:
        question = operations.QUESTIONS.get(type(refusal))
        context["doubt" if question else "refusal"] = refusal
    form.ask(question)
    return render(request, "flex/programmes/preview.html", context | {"form": form, "store": store})


def _stored(request: HttpRequest, held: ProgrammeUpload, answers: Answers, store: StoreForm) -> int:
    published_at, now = store.cleaned_data.get("published_at"), timezone.now()
    try:
        return operations.store_upload(
            upload=held, answers=answers, published_at=published_at, now=now, by=request.user
        )
    except BadPublicationTime as refusal:
        store.add_error("published_at", formats.worded(refusal))
        return 0


def _understood(plan: Plan) -> dict[str, Any]:
    return {
        "layout": plan.file.layout,
        "warnings": plan.warnings[:WARNINGS_SHOWN],
        "more_warnings": len(plan.warnings[WARNINGS_SHOWN:]),
        "entries": plan.entries[:ENTRIES_SHOWN],
        "more_entries": len(plan.entries[ENTRIES_SHOWN:]),
        "figure": _figure(plan.entries[0].series) if len(plan.entries) == 1 else None,
    }


def _figure(series: Series) -> dict[str, Any]:
    values = [
        watts for watts in series.injection_w for _n in range(series.resolution_minutes // 15)
    ]
    return programme_figure(series.period, {_("Programme"): values})


def _report(request: HttpRequest, name: str, count: int) -> HttpResponse:
    text = _("%(name)s is stored. New programme versions: %(count)s.")
    messages.success(request, text % {"name": name, "count": formats.number(count)})
    return redirect("flex:programmes")
