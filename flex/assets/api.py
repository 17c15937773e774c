from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.fields import CpeField, IdField, KiloField, Output
from flex.api.paging import Filters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.assets.models import Asset
from flex.assets.queries import visible_to
from flex.assets.rules import Technology

TECHNOLOGIES = [technology.value for technology in Technology]


class AssetSerializer(Output):
    id = serializers.IntegerField()
    provider = serializers.IntegerField(source="provider_id", allow_null=True)
    name = serializers.CharField(allow_blank=True)
    cpe = serializers.CharField(allow_blank=True, help_text="Only a planned asset may lack one.")
    technology = serializers.ChoiceField(TECHNOLOGIES)
    installed_kw = KiloField(source="installed_w")
    flexible_kw = KiloField(source="flexible_w")
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    wholesale_programme = serializers.BooleanField()
    market_unit = serializers.CharField(allow_blank=True)
    provides_flexibility = serializers.BooleanField()
    planned = serializers.BooleanField()


class AssetFilters(Filters):
    cpe = CpeField(required=False)
    provider = IdField(required=False)
    technology = serializers.ChoiceField(TECHNOLOGIES, required=False)
    wholesale_programme = serializers.BooleanField(required=False)


class Assets(ApiView):
    @Action(Scope.ASSETS_READ, (*STAFF, *MEMBERS), filters=AssetFilters, gives=AssetSerializer)
    def get(self, request: Request) -> QuerySet[Asset]:
        """List assets."""
        return visible_to(request.user)


class OneAsset(ApiView):
    @Action(Scope.ASSETS_READ, (*STAFF, *MEMBERS), gives=AssetSerializer)
    def get(self, request: Request, pk: int) -> Asset:
        """Read an asset."""
        return get_object_or_404(visible_to(request.user), pk=pk)


urlpatterns = [
    path("assets/", Assets.as_view(), name="assets"),
    path("assets/<int:pk>/", OneAsset.as_view(), name="asset"),
]
