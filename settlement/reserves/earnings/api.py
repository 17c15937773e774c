from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF, access_of
from flex.api import fields
from flex.api.actions import Action
from flex.api.paging import DayFilters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.batches import grouped
from settlement.reserves.earnings import queries
from settlement.reserves.earnings.explanation import Explanation
from settlement.reserves.results.figures import INPUTS
from settlement.reserves.results.models import UnitDay
from settlement.reserves.results.queries import visible_to
from settlement.reserves.results.rights import Rights
from settlement.reserves.rules.items import Item

READERS = (*STAFF, *MEMBERS)


class ReserveFigureSerializer(fields.Output):
    name = serializers.CharField()
    title = serializers.CharField()
    value = fields.DecimalField(help_text="In `unit`, to at most nine decimals.")
    unit = serializers.CharField(allow_blank=True)


def figure_rows(inputs: Mapping[str, int | str]) -> list[dict[str, object]]:
    """A name ends with how its figure is stored, which says nothing to a client."""
    return [
        {
            "name": name.removesuffix("_wh").removesuffix("_tenths").removesuffix("_cents"),
            "title": INPUTS[name].label,
            "value": INPUTS[name].decimal(stored),
            "unit": INPUTS[name].unit,
        }
        for name, stored in inputs.items()
    ]


class ReserveItemSerializer(fields.Output):
    key = serializers.CharField(help_text="Names the item within its unit's day, in every version.")
    period = serializers.IntegerField()
    start = fields.QuarterStartField()
    heading = serializers.CharField()
    amount_eur = fields.EurosField(source="cents", allow_null=True, help_text="Null if pending.")
    pending = serializers.CharField(allow_null=True, help_text="What it waits for.")
    estimated = serializers.BooleanField(help_text="It rests on estimated readings.")
    formula = serializers.CharField(allow_blank=True)
    working = serializers.CharField(allow_blank=True, help_text="The arithmetic, for people.")
    inputs = ReserveFigureSerializer(many=True)
    barred_cpes = serializers.ListField(
        child=serializers.CharField(),
        help_text="Your right to these is not confirmed, so `inputs` and `working` are empty.",
    )


class ReserveSumsSerializer(fields.Output):
    amount_eur = fields.EurosField(source="cents", help_text="Paid to the agent if positive.")
    by_heading_eur = serializers.DictField(source="totals", child=fields.EurosField())
    pending_items = serializers.IntegerField(source="pending")


class ReserveResultSerializer(ReserveSumsSerializer):
    id = fields.IdField()
    unit = serializers.CharField(source="unit.code")
    day = fields.DayField()
    minutes = serializers.IntegerField(help_text="The length of the day's periods.")
    version = serializers.IntegerField()
    current = serializers.BooleanField(source="is_current")
    settled_at = fields.InstantField()
    estimated = serializers.BooleanField()


class WholeReserveResultSerializer(ReserveResultSerializer):
    items = ReserveItemSerializer(source="explained", many=True)


class ReserveResultFilters(DayFilters):
    unit = serializers.CharField(source="unit__code", required=False, max_length=40)
    current = serializers.BooleanField(
        source="is_current", default=True, help_text="False for the versions that were replaced."
    )


class ReserveMonthInput(fields.Input):
    month = fields.MonthField()


class ReserveUnitSumsSerializer(ReserveSumsSerializer):
    unit = serializers.CharField()


class ReserveEarningsSerializer(ReserveSumsSerializer):
    month = fields.MonthField()
    units = ReserveUnitSumsSerializer(many=True)


def _explained(result: UnitDay, item: Item, rights: Rights) -> dict[str, object]:
    explanation = Explanation(item, rights.barred_cpes(result, item))
    return vars(item) | {
        "key": item.key,
        "start": result.span_of(item.period).start,
        "working": explanation.working,
        "inputs": figure_rows(explanation.figures),
        "barred_cpes": explanation.barred_cpes,
    }


class ReserveResults(ApiView):
    @Action(
        Scope.RESERVES_READ, READERS, filters=ReserveResultFilters, gives=ReserveResultSerializer
    )
    def get(self, request: Request) -> QuerySet[UnitDay]:
        """List what units earned and paid on each market day."""
        return visible_to(request.user).select_related("unit").defer("packed")


class OneReserveResult(ApiView):
    @Action(Scope.RESERVES_READ, READERS, gives=WholeReserveResultSerializer)
    def get(self, request: Request, pk: int) -> dict[str, Any]:
        """Read one version of a unit's market day, with each item's formula and inputs."""
        result = get_object_or_404(visible_to(request.user), pk=pk)
        rights = Rights(for_staff=access_of(request.user).is_staff)
        explained = [_explained(result, item, rights) for item in result.items]
        return vars(result) | {"unit": result.unit, "explained": explained}


class ReserveEarnings(ApiView):
    @Action(Scope.RESERVES_READ, READERS, query=ReserveMonthInput, gives=ReserveEarningsSerializer)
    def get(self, request: Request, query: dict[str, date]) -> dict[str, Any]:
        """Add up a month of the national markets, by unit and heading."""
        rows = queries.month_of(request.user, query["month"])
        by_unit = grouped((row.unit.code, row) for row in rows)
        units = [{"unit": code, **vars(queries.sums_of(own))} for code, own in by_unit.items()]
        return {"month": query["month"], "units": units, **vars(queries.sums_of(rows))}


urlpatterns = [
    path("reserves/earnings/", ReserveEarnings.as_view(), name="reserve_earnings"),
    path("reserves/results/", ReserveResults.as_view(), name="reserve_results"),
    path("reserves/results/<int:pk>/", OneReserveResult.as_view(), name="reserve_result"),
]
