from datetime import datetime

from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import PUBLIC, Action
from flex.api.fields import DecimalField, InstantField, KiloField, Output, choice_of
from flex.api.paging import Filters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.assets.rules import Direction, Voltage
from tenders.auctions import queries
from tenders.auctions.models import Lot, Tender
from tenders.contracts.rules import Product
from tenders.contracts.serializers import ServiceSerializer

READERS = (*STAFF, *MEMBERS)


class LotSerializer(Output):
    """What a tender seeks in one zone."""

    id = serializers.IntegerField()
    zone = serializers.IntegerField(source="zone_id")
    zone_name = serializers.CharField(source="zone.name")
    product = choice_of(Product)
    direction = choice_of(Direction)
    voltage_levels = serializers.ListField(child=choice_of(Voltage))
    required_kw = KiloField(source="required_w")
    minimum_kw = KiloField(source="minimum_w", help_text="The least that is worth contracting.")
    minimum_asset_kw = KiloField(source="minimum_asset_w")
    service = ServiceSerializer(source="*")
    availability_hours = DecimalField(help_text="In a year.")
    activation_probability = DecimalField(help_text="From 0 to 1.")
    activation_hours = DecimalField()
    cancelled_at = InstantField(allow_null=True)
    cancellation_reason = serializers.CharField(allow_blank=True)


class TenderSerializer(Output):
    id = serializers.IntegerField()
    title = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    published_at = InstantField(allow_null=True, help_text="Null for a draft.")
    deadline = InstantField(help_text="A bid must arrive before this instant.")
    open = serializers.BooleanField(help_text="Whether any of its lots takes bids now.")
    lots = LotSerializer(many=True)


class TenderFilters(Filters):
    open = serializers.BooleanField(required=False)


def _shown(tenders: QuerySet[Tender], now: datetime) -> QuerySet[Tender]:
    lots = Lot.objects.select_related("zone").defer("zone__geometry").order_by("pk")
    is_open = Exists(queries.open_lots(now).filter(tender=OuterRef("pk")))
    return tenders.annotate(open=is_open).prefetch_related(Prefetch("lots", lots), "lots__windows")


class Tenders(ApiView):
    @Action(Scope.TENDERS_READ, READERS, filters=TenderFilters, gives=TenderSerializer)
    def get(self, request: Request) -> QuerySet[Tender]:
        """List tenders. The operator also gets the drafts."""
        return _shown(queries.visible_to(request.user), self.now)


class OneTender(ApiView):
    @Action(Scope.TENDERS_READ, READERS, gives=TenderSerializer)
    def get(self, request: Request, pk: int) -> Tender:
        """Read a tender."""
        return get_object_or_404(_shown(queries.visible_to(request.user), self.now), pk=pk)


class PublicTenders(ApiView):
    @Action(PUBLIC, filters=TenderFilters, gives=TenderSerializer)
    def get(self, request: Request) -> QuerySet[Tender]:
        """List the published tenders."""
        return _shown(queries.published(), self.now)


class OnePublicTender(ApiView):
    @Action(PUBLIC, gives=TenderSerializer)
    def get(self, request: Request, pk: int) -> Tender:
        """Read a published tender."""
        return get_object_or_404(_shown(queries.published(), self.now), pk=pk)


urlpatterns = [
    path("tenders/", Tenders.as_view(), name="tenders"),
    path("tenders/<int:pk>/", OneTender.as_view(), name="tender"),
    path("public/tenders/", PublicTenders.as_view(), name="public_tenders"),
    path("public/tenders/<int:pk>/", OnePublicTender.as_view(), name="public_tender"),
]
