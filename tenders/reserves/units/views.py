from typing import Any

import django_filters
import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from flex.access.guards import allow
from flex.access.roles import MEMBERS, STAFF
from flex.web import formats
from flex.web.columns import TimeColumn
from flex.web.forms import bound
from flex.web.lists import ChoiceFilter, list_page
from tenders.reserves.band.eligibility.views import eligibility_section
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.tables import TenthsColumn
from tenders.reserves.units import operations
from tenders.reserves.units.forms import UnitForm
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.pages import (
    LIST,
    Link,
    Section,
    link,
    may,
    mw,
    record_page,
    step_page,
    yes_or_no,
)
from tenders.reserves.units.queries import visible_to


class UnitTable(tables.Table):
    code = tables.Column(gettext_lazy("Unit"), linkify=("tenders:reserve-unit", [tables.A("pk")]))
    name = tables.Column(gettext_lazy("Name"))
    provider = tables.Column(gettext_lazy("Provider"), "provider__name")
    technology = tables.Column(gettext_lazy("Technology"))
    max_tenths = TenthsColumn(gettext_lazy("Greatest power (MW)"))
    retired_at = TimeColumn(gettext_lazy("Left the markets"))


class UnitFilter(django_filters.FilterSet):
    code = django_filters.CharFilter(lookup_expr="icontains", label=gettext_lazy("Unit"))
    activity = ChoiceFilter(choices=ReserveUnit.Activity.choices, label=gettext_lazy("Activity"))


@allow(*STAFF, *MEMBERS)
def units(request: HttpRequest) -> HttpResponse:
    new = link(_("Record a unit"), "new-reserve-unit", is_main=True)
    return list_page(
        request,
        title=_("Reserve units"),
        lead=_("The units that trade in the transmission operator's markets."),
        table=UnitTable,
        filters=UnitFilter(request.GET, visible_to(request.user).order_by("code")),
        empty=_("There is no reserve unit yet. The operator's dispatchers record them."),
        exclude=() if may(request, STAFF) else ["provider"],
        template=LIST,
        context={"actions": [new] if may(request, MANAGERS) else []},
    )


@allow(*STAFF, *MEMBERS)
def unit(request: HttpRequest, pk: int) -> HttpResponse:
    unit = get_object_or_404(visible_to(request.user), pk=pk)
    actions = [link(_("Calendar"), "reserve-unit-calendar", pk, is_main=True)]
    if may(request, MANAGERS) and not unit.retired_at:
        actions.append(link(_("Change the unit"), "change-reserve-unit", pk))
        actions.append(link(_("Retire the unit"), "retire-reserve-unit", pk))
    sections = [Section(_("Reserve unit"), _facts(unit)), _assets(unit)]
    if unit.activity == ReserveUnit.Activity.CONSUMPTION:
        sections.append(eligibility_section(request, unit))
    return record_page(
        request,
        title=unit.code,
        lead=" · ".join(filter(None, [unit.name, unit.provider.name])),
        back=link(_("Reserve units"), "reserve-units"),
        actions=actions,
        sections=sections,
    )


def _facts(unit: ReserveUnit) -> list[tuple[object, object]]:
    labels = {name: field.label for name, field in UnitForm.base_fields.items()}
    flags = ("obliged", "in_pool", "on_distribution")
    return [
        *([(_("Left the markets"), formats.when(unit.retired_at))] if unit.retired_at else []),
        (labels["activity"], unit.get_activity_display()),
        (labels["technology"], unit.get_technology_display()),
        (_("Range of power"), f"{mw(unit.min_tenths)} – {mw(unit.max_tenths)}"),
        (labels["band_limit_tenths"], mw(unit.band_limit_tenths)),
        (labels["balance_area"], unit.balance_area or formats.NOTHING),
        *((labels[name], yes_or_no(getattr(unit, name))) for name in flags),
    ]


def _assets(unit: ReserveUnit) -> Section:
    rows = [(one.cpe, one.name) for one in unit.assets.order_by("cpe")]
    none = _("It has no asset here, so it cannot be checked against local commitments.")
    return Section(_("Assets"), rows, ["CPE", _("Name")], note="" if rows else none)


@allow(*MANAGERS)
def new_unit(request: HttpRequest) -> HttpResponse:
    form = bound(request, UnitForm)

    def record(data: dict[str, Any]) -> Link:
        unit = operations.record_unit(
            **{name: data[name] for name in ("provider", "code", "activity")},
            details=form.details,
            assets=operations.assets_named(data["provider"], data["cpes"]),
            by=request.user,
        )
        return link(unit.code, "reserve-unit", unit.pk)

    back = link(_("Reserve units"), "reserve-units")
    text = _("The provider, the code and the activity cannot be changed later.")
    return step_page(request, title=_("Record a unit"), back=back, form=form, act=record, text=text)


@allow(*MANAGERS)
def change_unit(request: HttpRequest, pk: int) -> HttpResponse:
    unit = get_object_or_404(visible_to(request.user), pk=pk)
    form = bound(request, UnitForm, unit=unit)
    return step_page(
        request,
        title=_("Change the unit"),
        back=link(unit.code, "reserve-unit", pk),
        form=form,
        act=lambda data: operations.change_unit(
            unit=unit,
            details=form.details,
            assets=operations.assets_named(unit.provider, data["cpes"]),
            by=request.user,
        ),
    )


@allow(*MANAGERS)
def retire_unit(request: HttpRequest, pk: int) -> HttpResponse:
    unit = get_object_or_404(visible_to(request.user), pk=pk)
    return step_page(
        request,
        title=_("Retire the unit"),
        back=link(unit.code, "reserve-unit", pk),
        text=_("The unit can send no more offers. Its history stays. This cannot be undone."),
        act=lambda data: operations.retire_unit(unit=unit, now=timezone.now(), by=request.user),
    )
