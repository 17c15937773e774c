from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api import fields
from flex.api.actions import Action
from flex.api.paging import Filters
from flex.api.problems import named_by
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.providers.models import Provider
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.serializers import TenthsField
from tenders.reserves.units import operations
from tenders.reserves.units.models import ReserveUnit
from tenders.reserves.units.queries import visible_to

READERS = (*STAFF, *MEMBERS)


class _Details(serializers.Serializer[Any]):
    code = serializers.CharField(max_length=40)
    name = serializers.CharField(max_length=200, allow_blank=True, required=False)
    activity = fields.choice_of(ReserveUnit.Activity)
    technology = fields.choice_of(ReserveUnit.Technology)
    balance_area = serializers.CharField(max_length=40, allow_blank=True, required=False)
    min_mw = TenthsField(source="min_tenths", required=False)
    max_mw = TenthsField(source="max_tenths")
    band_limit_mw = TenthsField(source="band_limit_tenths", required=False, allow_null=True)
    obliged = serializers.BooleanField(required=False)
    in_pool = serializers.BooleanField(required=False)
    on_distribution = serializers.BooleanField(required=False)


class NewReserveUnitSerializer(_Details, fields.Input):
    provider = fields.IdField()
    cpes = serializers.ListField(child=fields.CpeField(), max_length=1000, required=False)


class BandEligibilitySerializer(fields.Output):
    is_eligible = serializers.BooleanField()
    eligible_kw = fields.KiloField(source="eligible_w", help_text="Pel.")
    max_kw = fields.KiloField(source="max_w", help_text="Pof.")
    unmet = serializers.ListField(child=serializers.CharField())
    assessed_at = fields.InstantField()


class ReserveUnitSerializer(_Details, fields.Output):
    id = serializers.IntegerField()
    provider = serializers.IntegerField(source="provider_id")
    cpes = serializers.ListField(child=fields.CpeField())
    band_eligibility = BandEligibilitySerializer(source="last_assessment", allow_null=True)
    retired_at = fields.InstantField(allow_null=True)


class _UnitView(ApiView):
    def units(self) -> QuerySet[ReserveUnit]:
        return visible_to(self.request.user).prefetch_related("assets", "band_assessments")


class Units(_UnitView):
    @Action(Scope.RESERVES_READ, READERS, filters=Filters, gives=ReserveUnitSerializer)
    def get(self, request: Request) -> QuerySet[ReserveUnit]:
        """List reserve units."""
        return self.units()

    @Action(
        Scope.RESERVES_OPERATE,
        MANAGERS,
        takes=NewReserveUnitSerializer,
        gives=ReserveUnitSerializer,
        status=201,
    )
    def post(self, request: Request, body: dict[str, Any]) -> ReserveUnit:
        """Record a reserve unit."""
        provider = named_by("provider", Provider.objects.all(), body)
        own = ("provider", "code", "activity", "cpes")
        return operations.record_unit(
            provider=provider,
            code=body["code"],
            activity=body["activity"],
            details=operations.Details(**{k: v for k, v in body.items() if k not in own}),
            assets=operations.assets_named(provider, body.get("cpes", [])),
            by=request.user,
        )


class OneUnit(_UnitView):
    @Action(Scope.RESERVES_READ, READERS, gives=ReserveUnitSerializer)
    def get(self, request: Request, pk: int) -> ReserveUnit:
        """Read a reserve unit."""
        return get_object_or_404(self.units(), pk=pk)


class RetireUnit(_UnitView):
    @Action(Scope.RESERVES_OPERATE, MANAGERS, gives=ReserveUnitSerializer)
    def post(self, request: Request, pk: int) -> ReserveUnit:
        """Take a unit out of the reserve markets."""
        unit = get_object_or_404(self.units(), pk=pk)
        operations.retire_unit(unit=unit, now=self.now, by=request.user)
        return self.units().get(pk=pk)


urlpatterns = [
    path("reserves/units/", Units.as_view(), name="reserve_units"),
    path("reserves/units/<int:pk>/", OneUnit.as_view(), name="reserve_unit"),
    path("reserves/units/<int:pk>/retire/", RetireUnit.as_view(), name="retire_reserve_unit"),
]
