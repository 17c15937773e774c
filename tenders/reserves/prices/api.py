from typing import Any

from django.db.models import QuerySet
from django.urls import path
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.fields import DayField, EurosField, Input, InstantField, Output
from flex.api.paging import Filters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.errors import Refusal
from tenders.reserves.prices.models import DayAheadPrices
from tenders.reserves.prices.operations import RECORDERS, import_prices
from tenders.reserves.prices.queries import visible_to
from tenders.reserves.prices.reading import LIMITS


class DayAheadPricesSerializer(Output):
    id = serializers.IntegerField()
    day = DayField()
    period_minutes = serializers.IntegerField(source="minutes")
    prices = serializers.ListField(
        child=EurosField(), source="cents", help_text="€/MWh in Portugal, from period 1."
    )
    file_name = serializers.CharField(source="source", allow_blank=True)
    stored_at = InstantField()


class PriceFileSerializer(Input):
    file = serializers.FileField(max_length=200)


class StoredPricesSerializer(Output):
    versions = DayAheadPricesSerializer(many=True)
    unchanged_days = serializers.ListField(child=DayField())


class PriceFilters(Filters):
    first_day = DayField(source="day__gte", required=False)
    last_day = DayField(source="day__lte", required=False)


class Prices(ApiView):
    @Action(
        Scope.RESERVES_READ,
        (*STAFF, *MEMBERS),
        filters=PriceFilters,
        gives=DayAheadPricesSerializer,
    )
    def get(self, request: Request) -> QuerySet[DayAheadPrices]:
        """List every version of the day-ahead prices. For a day, the highest id counts."""
        return visible_to(request.user)


class PriceFiles(ApiView):
    parser_classes = [MultiPartParser]
    max_body_bytes = LIMITS.file_bytes + 100_000

    @Action(
        Scope.RESERVES_OPERATE,
        RECORDERS,
        takes=PriceFileSerializer,
        gives=StoredPricesSerializer,
        status=201,
        refusals={Refusal: "file"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> dict[str, object]:
        """Send one of OMIE's day-ahead price files.

        marginalpdbc, marginalpdbcpt, or the report by periods. Portugal's prices are stored.
        """
        files = [(body["file"].name, body["file"].read())]
        versions, unchanged = import_prices(files, now=self.now, by=request.user)
        return {"versions": versions, "unchanged_days": unchanged}


urlpatterns = [
    path("reserves/day-ahead-prices/", Prices.as_view(), name="day_ahead_prices"),
    path("reserves/day-ahead-prices/files/", PriceFiles.as_view(), name="day_ahead_price_files"),
]
