from collections.abc import Sequence

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF, access_of
from flex.web import exports, formats
from flex.web.columns import DayColumn, TimeColumn
from flex.web.forms import bound, refusals_shown_on
from flex.web.lists import ChoiceFilter, DayFilter, list_page
from tenders.fields.files import date_order_field
from tenders.reserves.days.fields import SheetForm
from tenders.reserves.days.models import MINUTES
from tenders.reserves.days.sheets import heading_row
from tenders.reserves.days.tables import MegaColumn, PeriodColumn
from tenders.reserves.programmes import sheet
from tenders.reserves.programmes.operations import RECORDERS, NewProgramme, record_programmes
from tenders.reserves.programmes.queries import Kind, visible_to
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.units.models import ReserveUnit


class VersionTable(tables.Table):
    day = DayColumn(_("Market day"), linkify=("tenders:unit-programme", [tables.A("pk")]))
    unit = tables.Column(_("Unit"), "unit__code")
    kind = tables.Column(_("Programme"))
    minutes = tables.Column(_("Length of a period"))
    stored_at = TimeColumn(_("Received at"))


class ValueTable(tables.Table):
    span = PeriodColumn(orderable=False)
    watts = MegaColumn(_("Injection (MW)"))


class VersionFilter(django_filters.FilterSet):
    unit = django_filters.CharFilter("unit__code", "icontains", label=_("Unit"))
    kind = ChoiceFilter(choices=Kind.choices, label=_("Programme"))
    day = DayFilter(label=_("Market day"))


class ImportForm(SheetForm):
    minutes = forms.TypedChoiceField(label=_("Length of a period"), choices=MINUTES, coerce=int)
    order = date_order_field()
    field_order = ["file", "minutes"]

    def programmes(self) -> Sequence[NewProgramme]:
        units, data = ReserveUnit.objects.in_bulk(field_name="code"), self.cleaned_data
        found = sheet.read_programmes(
            self.upload(), minutes=data["minutes"], codes=units, order=data["order"] or None
        )
        return [NewProgramme(units[code], kind, day, w) for (code, kind, day), w in found.items()]


@allow(*STAFF, *MEMBERS)
def programmes(request: HttpRequest) -> HttpResponse:
    rows = visible_to(request.user).select_related("unit").defer("injection_w")
    return list_page(
        request,
        title=_("Units' programmes"),
        lead=_("They give each unit's headroom. For a unit, kind and day, the latest counts."),
        table=VersionTable,
        filters=VersionFilter(request.GET, rows.order_by("-day", "-pk")),
        empty=_("No programme has been recorded. The operator imports them from a file."),
        template="tenders/reserves/programmes/list.html",
        context={"may_import": access_of(request.user).has(*RECORDERS)},
    )


@allow(*STAFF, *MEMBERS)
def programme(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(visible_to(request.user).select_related("unit"), pk=pk)
    values = zip(periods_of(version.day, version.minutes), version.injection_w, strict=True)
    return list_page(
        request,
        title=f"{version.kind} · {version.unit} · {formats.day(version.day)}",
        lead=_("Average net injection in each period. Consumption is negative."),
        table=ValueTable,
        rows=[{"span": span, "watts": watts} for span, watts in values],
        empty="",
    )


@allow(*RECORDERS)
def import_programmes(request: HttpRequest) -> HttpResponse:
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        heading = heading_row(sheet.HEADINGS, portuguese=formats.in_portuguese())
        return exports.download([heading], name="programmes", kind=kind)
    if (form := bound(request, ImportForm)).is_valid():
        with refusals_shown_on(form):
            name, now = form.cleaned_data["file"].name, timezone.now()
            rows = record_programmes(form.programmes(), source=name, now=now, by=request.user)
            messages.success(request, gettext("Programmes read: %(count)s.") % {"count": len(rows)})
            return redirect("tenders:unit-programmes")
    page = {"title": _("Import units' programmes"), "form": form}
    return render(request, "tenders/reserves/programmes/import.html", page)
