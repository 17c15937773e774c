from typing import Any

from django.db.models import QuerySet
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.api.actions import Action
from flex.api.fields import ClosedInput, DayField, InstantField, Output, QuarterStartField
from flex.api.scopes import Scope
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.serializers import (
    SentField,
    TenthsField,
    UnitFilters,
    by_day,
    period_field,
)
from tenders.reserves.restrictions.limits.operations import set_limits
from tenders.reserves.restrictions.models import NetworkLimit
from tenders.reserves.restrictions.queries import limits_visible_to
from tenders.reserves.rules.quantities import in_tenths


class InjectionField(TenthsField):
    """Net injection, so consumption is negative."""

    def to_internal_value(self, data: Any) -> int:
        if (tenths := in_tenths(SentField().to_internal_value(data))) is None:
            raise serializers.ValidationError("Use steps of 0.1 MW.")
        return tenths


class NewNetworkLimitsSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    first_period = period_field()
    last_period = period_field()
    floor_mw = InjectionField(source="floor_tenths", required=False, allow_null=True)
    ceiling_mw = InjectionField(source="ceiling_tenths", required=False, allow_null=True)
    grounds = serializers.CharField(max_length=200, required=False)


class NetworkLimitSerializer(Output):
    id = serializers.IntegerField()
    unit = serializers.CharField(source="unit.code")
    day = DayField(source="market_day.day")
    period = serializers.IntegerField(source="number")
    start = QuarterStartField()
    end = QuarterStartField()
    floor_mw = InjectionField(source="floor_tenths", allow_null=True)
    ceiling_mw = InjectionField(source="ceiling_tenths", allow_null=True)
    grounds = serializers.CharField()
    set_at = InstantField()


class SetNetworkLimitsSerializer(Output):
    limits = NetworkLimitSerializer(many=True)


class NetworkLimitFilters(UnitFilters):
    day = by_day("market_day__day")


class NetworkLimits(DayView):
    @Action(Scope.RESERVES_READ, READERS, filters=NetworkLimitFilters, gives=NetworkLimitSerializer)
    def get(self, request: Request) -> QuerySet[NetworkLimit]:
        """List the distribution operator's standing limits on units' net injection."""
        return limits_visible_to(request.user)


class SetNetworkLimits(DayView):
    @Action(
        Scope.RESERVES_OPERATE,
        MANAGERS,
        takes=NewNetworkLimitsSerializer,
        gives=SetNetworkLimitsSerializer,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> dict[str, object]:
        """Replace a unit's limits in some periods. With no floor and no ceiling, lift them."""
        day, unit = self.market_day(pk), self.unit(body.pop("unit"))
        periods = range(body.pop("first_period"), body.pop("last_period") + 1)
        limits = set_limits(
            market_day=day, unit=unit, periods=periods, **body, now=self.now, by=request.user
        )
        return {"limits": limits}


_DAY = "reserves/days/<int:pk>/restrictions/"
urlpatterns = [
    path("reserves/restrictions/limits/", NetworkLimits.as_view(), name="network_limits"),
    path(f"{_DAY}limits/", SetNetworkLimits.as_view(), name="set_network_limits"),
]
