from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.api.actions import PUBLIC, Action
from flex.api.fields import Output
from flex.api.paging import Filters
from flex.api.views import ApiView
from flex.zones.models import Zone
from flex.zones.queries import visible_to


class ZoneSerializer(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    geometry = serializers.DictField(help_text="A GeoJSON Polygon or MultiPolygon.")


class PublicZones(ApiView):
    @Action(PUBLIC, filters=Filters, gives=ZoneSerializer)
    def get(self, request: Request) -> QuerySet[Zone]:
        """List the zones of published tenders and of contracts in force."""
        return visible_to(AnonymousUser())


class OnePublicZone(ApiView):
    @Action(PUBLIC, gives=ZoneSerializer)
    def get(self, request: Request, pk: int) -> Zone:
        """Read a zone."""
        return get_object_or_404(visible_to(AnonymousUser()), pk=pk)


urlpatterns = [
    path("public/zones/", PublicZones.as_view(), name="public_zones"),
    path("public/zones/<int:pk>/", OnePublicZone.as_view(), name="public_zone"),
]
