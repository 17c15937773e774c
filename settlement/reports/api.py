from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from flex.api.actions import PUBLIC, Action
from flex.api.fields import DecimalField, EurosField, Input, KiloField, MonthField, Output
from flex.api.views import ApiView
from flex.calendar.rules import ALL_DAYS, day_at
from flex.web import exports
from settlement.reports import open_data


class YearQuery(Input):
    year = serializers.IntegerField(
        required=False,
        min_value=ALL_DAYS.first.year,
        max_value=ALL_DAYS.last.year,
        help_text="By default, that of the last month that has ended.",
    )


class ZoneMonthSerializer(Output):
    """Euros without VAT. What could reveal one provider's prices or delivery is null."""

    month = MonthField()
    zone = serializers.IntegerField(
        source="zone_id", allow_null=True, help_text="Null pools what the zones' rows leave out."
    )
    zone_name = serializers.CharField(allow_null=True)
    providers = serializers.IntegerField(allow_null=True)
    contracted_kw = KiloField(source="contracted_w", allow_null=True)
    availability = EurosField(source="availability_cents", allow_null=True)
    availability_price = DecimalField(allow_null=True, help_text="The average paid, in €/MW/h.")
    utilisation = EurosField(source="utilisation_cents", allow_null=True)
    utilisation_price = DecimalField(allow_null=True, help_text="The average paid, in €/MWh.")
    total = EurosField(source="cents", allow_null=True)


class ZoneTotalsSerializer(Output):
    year = serializers.IntegerField()
    results = ZoneMonthSerializer(many=True)


def _totals(view: ApiView, query: dict[str, Any]) -> dict[str, Any]:
    today = day_at(view.now)
    year = query.get("year") or open_data.years(today)[-1]
    return {"year": year, "results": open_data.zone_months(year, today)}


class PublicTotals(ApiView):
    @Action(PUBLIC, query=YearQuery, gives=ZoneTotalsSerializer)
    def get(self, request: Request, query: dict[str, Any]) -> dict[str, Any]:
        """Read a year's totals and prices, by zone and month."""
        return _totals(self, query)


class PublicTotalsCsv(ApiView):
    @Action(PUBLIC, query=YearQuery, downloads=(exports.CONTENT_TYPES["csv"],))
    def get(self, request: Request, query: dict[str, Any]) -> Response:
        """Download a year's totals and prices as CSV."""
        totals = ZoneTotalsSerializer(_totals(self, query)).data
        rows = [list(ZoneMonthSerializer().fields), *(list(r.values()) for r in totals["results"])]
        file = exports.download(rows, name=f"totals-{totals['year']}", kind="csv")
        response = Response(headers=dict(file.headers))
        response.content = file.content
        return response


urlpatterns = [
    path("public/totals/", PublicTotals.as_view(), name="public_totals"),
    path("public/totals/csv/", PublicTotalsCsv.as_view(), name="public_totals_csv"),
]
