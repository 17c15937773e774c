from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import STAFF
from flex.api import fields
from flex.api.actions import Action
from flex.api.paging import DayFilters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from settlement.reserves.earnings.api import ReserveFigureSerializer, figure_rows
from settlement.reserves.results.models import DayLedger
from settlement.reserves.results.queries import ledgers_visible_to


class ReserveLackSerializer(fields.Output):
    unit = serializers.CharField(allow_null=True, help_text="Null for the whole system.")
    reason = serializers.CharField()


class ReserveBalanceSerializer(fields.Output):
    period = serializers.IntegerField()
    rounding_eur = fields.EurosField(source="rounding_cents", allow_null=True)
    missing = ReserveLackSerializer(many=True)
    figures = ReserveFigureSerializer(many=True)


class ReserveLedgerSerializer(fields.Output):
    id = fields.IdField()
    day = fields.DayField()
    minutes = serializers.IntegerField()
    version = serializers.IntegerField()
    settled_at = fields.InstantField()
    pending_periods = serializers.IntegerField(source="pending")
    rounding_eur = fields.EurosField(source="rounding_cents")


class WholeReserveLedgerSerializer(ReserveLedgerSerializer):
    periods = ReserveBalanceSerializer(many=True)


class ReserveLedgers(ApiView):
    @Action(Scope.RESERVES_READ, STAFF, filters=DayFilters, gives=ReserveLedgerSerializer)
    def get(self, request: Request) -> QuerySet[DayLedger]:
        """List the settled market days, with their rounding lines."""
        return ledgers_visible_to(request.user).filter(is_current=True).defer("packed")


class OneReserveLedger(ApiView):
    @Action(Scope.RESERVES_READ, STAFF, gives=WholeReserveLedgerSerializer)
    def get(self, request: Request, pk: int) -> dict[str, Any]:
        """Read each period's ledger, or what it lacks."""
        ledger = get_object_or_404(ledgers_visible_to(request.user), pk=pk)
        periods = [
            vars(one)
            | {"missing": [{"unit": unit or None, "reason": why} for unit, why in one.missing]}
            | {"figures": figure_rows(one.inputs)}
            for one in ledger.balances
        ]
        return vars(ledger) | {"periods": periods}


urlpatterns = [
    path("reserves/ledgers/", ReserveLedgers.as_view(), name="reserve_ledgers"),
    path("reserves/ledgers/<int:pk>/", OneReserveLedger.as_view(), name="reserve_ledger"),
]
