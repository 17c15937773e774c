import django_tables2 as tables
from django.contrib import messages
from django.db.models import Count, Max, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from flex.access.guards import allow
from flex.access.roles import STAFF, access_of
from flex.calendar.rules import Days
from flex.web import exports, formats
from flex.web.columns import DayColumn, NumberColumn, TimeColumn
from flex.web.forms import bound, refusals_shown_on
from flex.web.lists import list_page
from settlement.reserves.inputs import operations, sheet
from settlement.reserves.inputs.operations import IMPORTERS
from settlement.reserves.inputs.queries import imports_visible_to
from settlement.reserves.inputs.summary import Line, summary
from settlement.reserves.inputs.wording import KINDS
from settlement.reserves.rules.reported import MEASURES, OF_THE_SYSTEM, Reported
from tenders.fields.files import date_order_field
from tenders.reserves.days.fields import SheetForm
from tenders.reserves.days.sheets import heading_row


class ImportTable(tables.Table):
    stored_at = TimeColumn(_("Received at"), linkify=("settlement:tso-import", [tables.A("pk")]))
    source = tables.Column(_("Source"))
    first_day = DayColumn(_("First day"))
    last_day = DayColumn(_("Last day"))
    changed = NumberColumn(_("Series changed"))


class LineTable(tables.Table):
    kind = tables.Column(_("Kind"))
    unit = tables.Column(_("Unit"), empty_values=())
    days = tables.Column(_("Days"))
    least = NumberColumn(_("Lowest"))
    most = NumberColumn(_("Highest"))
    total = NumberColumn(_("Total"))
    new = NumberColumn(_("New"))
    changed = NumberColumn(_("Changed"))
    unchanged = NumberColumn(_("Unchanged"))

    def render_kind(self, value: Reported) -> str:
        return f"{value} ({MEASURES[value].symbol})"

    def render_unit(self, value: str, record: Line) -> str:
        is_the_systems = record.kind in OF_THE_SYSTEM
        return value or (gettext("Whole system") if is_the_systems else gettext("Every unit"))

    def render_days(self, value: Days) -> str:
        return formats.span(value)


class ImportForm(SheetForm):
    order = date_order_field()


@allow(*STAFF)
def imports(request: HttpRequest) -> HttpResponse:
    stored = imports_visible_to(request.user).exclude(stored_at=None)
    rows = stored.annotate(
        first_day=Min("series__day"), last_day=Max("series__day"), changed=Count("series")
    )
    return list_page(
        request,
        title=_("The transmission operator's values"),
        lead=_("A later value replaces an earlier one, which stays on record."),
        table=ImportTable,
        rows=rows.order_by("-pk"),
        empty=_("Nothing has been imported. A settler sends these values by file or by API."),
        template="settlement/reserves/inputs/list.html",
        context={"may_import": access_of(request.user).has(*IMPORTERS)},
    )


@allow(*IMPORTERS)
def upload(request: HttpRequest) -> HttpResponse:
    if (kind := request.GET.get("export")) in exports.CONTENT_TYPES:
        heading = heading_row(sheet.HEADINGS, portuguese=formats.in_portuguese())
        return exports.download([heading], name="tso-values", kind=kind)
    if (form := bound(request, ImportForm)).is_valid():
        with refusals_shown_on(form):
            file = form.upload()
            entries = sheet.read_entries(file, order=form.cleaned_data["order"] or None)
            origin = operations.preview_entries(
                entries, source=file.name, now=timezone.now(), by=request.user
            )
            return redirect("settlement:tso-import", origin.pk)
    kinds = [(kind.value, MEASURES[kind].symbol, meaning) for kind, meaning in KINDS.items()]
    page = {"title": _("Import the transmission operator's values"), "form": form, "kinds": kinds}
    return render(request, "settlement/reserves/inputs/upload.html", page)


@allow(*STAFF)
def one_import(request: HttpRequest, pk: int) -> HttpResponse:
    origin = get_object_or_404(imports_visible_to(request.user), pk=pk)
    stored = {(Reported(one.kind), one.unit_id, one.day): one.values for one in origin.series.all()}
    changes = stored if origin.stored_at else operations.drafted(origin)
    lines = summary(changes) if changes else []
    return list_page(
        request,
        title=origin.source,
        lead=_("Values and counts are by quarter-hour, so an hour's energy shows as four parts."),
        table=LineTable,
        rows=lines,
        exclude=("new", "changed", "unchanged") if origin.stored_at else (),
        empty=_("This import changed nothing."),
        template="settlement/reserves/inputs/import.html",
        context={
            "origin": origin,
            "doubtful": sorted({line.unit for line in lines if line.sign_is_doubtful}),
            "may_import": access_of(request.user).has(*IMPORTERS),
        },
    )


@allow(*IMPORTERS)
@require_POST
def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    origin = get_object_or_404(imports_visible_to(request.user), pk=pk)
    operations.confirm_import(origin, now=timezone.now(), by=request.user)
    messages.success(request, gettext("The values were stored. The next run settles their days."))
    return redirect("settlement:tso-imports")
