from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.api import fields
from flex.api.actions import Action
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.calendar.rules import Days
from flex.files.errors import Place
from settlement.reserves.inputs.models import TsoImport
from settlement.reserves.inputs.operations import IMPORTERS, import_entries
from settlement.reserves.inputs.rules import BadEntry, Entry
from settlement.reserves.rules.reported import Reported

MOST_ENTRIES = 10_000


class TsoValueInput(fields.ClosedInput):
    def get_fields(self) -> dict[str, Any]:
        return {
            "kind": fields.choice_of(Reported),
            "unit": serializers.CharField(default="", max_length=40, help_text="A unit's code."),
            "day": fields.DayField(help_text="The market day, or the first of several."),
            "last_day": fields.DayField(required=False),
            "period": serializers.IntegerField(
                required=False, min_value=1, max_value=100, help_text="Leave out for whole days."
            ),
            "minutes": serializers.IntegerField(
                required=False, help_text="The period's length: 15 or 60."
            ),
            "value": fields.DecimalField(allow_null=True, help_text="Null withdraws a value."),
        }


class TsoValuesInput(fields.ClosedInput):
    values = serializers.ListField(child=TsoValueInput(), min_length=1, max_length=MOST_ENTRIES)


class TsoImportSerializer(fields.Output):
    id = fields.IdField()
    stored_at = fields.InstantField()
    changed_series = serializers.IntegerField(
        source="series.count", help_text="How many combinations of kind, unit and day changed."
    )


class TsoValues(ApiView):
    @Action(
        Scope.RESERVES_REPORT,
        IMPORTERS,
        takes=TsoValuesInput,
        gives=TsoImportSerializer,
        status=201,
        refusals={BadEntry: "values"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> TsoImport:
        """Send what only the transmission operator knows. All of it is stored, or none."""
        entries = [
            Entry(
                place=Place(f"values[{index}]").message,
                kind=Reported(one["kind"]),
                unit=one["unit"],
                days=Days(one["day"], one.get("last_day", one["day"])),
                period=one.get("period"),
                minutes=one.get("minutes"),
                value=one["value"],
            )
            for index, one in enumerate(body["values"])
        ]
        return import_entries(entries, source="API", now=self.now, by=request.user)


urlpatterns = [path("reserves/tso-values/", TsoValues.as_view(), name="tso_values")]
