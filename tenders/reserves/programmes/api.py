from typing import Any

from django.db.models import QuerySet
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.api.actions import Action
from flex.api.fields import ClosedInput, DayField, InstantField, Output, choice_of
from flex.api.paging import DayFilters
from flex.api.scopes import Scope
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.serializers import MegaField, UnitFilters
from tenders.reserves.programmes import operations
from tenders.reserves.programmes.models import UnitProgramme
from tenders.reserves.programmes.queries import Kind, visible_to

_VALUES = "Average net injection in each hour, or each quarter-hour, of the market day."


class NewUnitProgrammeSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    programme = choice_of(Kind.values, source="kind")
    day = DayField()
    injection_mw = serializers.ListField(
        source="injection_w", child=MegaField(), max_length=100, help_text=_VALUES
    )


class UnitProgrammeSerializer(Output):
    id = serializers.IntegerField()
    unit = serializers.CharField(source="unit.code")
    programme = choice_of(Kind.values, source="kind")
    day = DayField()
    minutes = serializers.IntegerField()
    injection_mw = serializers.ListField(source="injection_w", child=MegaField(), help_text=_VALUES)
    stored_at = InstantField()


class UnitProgrammeFilters(UnitFilters, DayFilters):
    programme = choice_of(Kind.values, source="kind", required=False)


class UnitProgrammes(DayView):
    @Action(
        Scope.RESERVES_READ, READERS, filters=UnitProgrammeFilters, gives=UnitProgrammeSerializer
    )
    def get(self, request: Request) -> QuerySet[UnitProgramme]:
        """List the versions of reserve units' programmes. The latest of each counts."""
        return visible_to(request.user).select_related("unit")

    @Action(
        Scope.RESERVES_OPERATE,
        operations.RECORDERS,
        takes=NewUnitProgrammeSerializer,
        gives=UnitProgrammeSerializer,
        status=201,
        refusals={operations.BadProgramme: "injection_mw"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> UnitProgramme:
        """Record a reserve unit's programme for a market day."""
        new = operations.NewProgramme(unit=self.unit(body.pop("unit")), **body)
        return operations.record_programmes([new], source="API", now=self.now, by=request.user)[0]


urlpatterns = [path("reserves/programmes/", UnitProgrammes.as_view(), name="unit_programmes")]
