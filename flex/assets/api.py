from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.api.views import ApiView
from flex.assets import registration
from flex.assets.descriptions import Description, InvalidAsset
from flex.assets.models import Asset
from flex.assets.queries import visible_to, with_standing
from flex.assets.registration import EDITORS
from flex.assets.serializers import (
    AssetChangeSerializer,
    AssetFilters,
    AssetSerializer,
    ConnectionSerializer,
    NewAssetSerializer,
    described,
)
from flex.calendar.rules import day_at
from flex.providers.models import Provider

_FIELDS = {"location": "latitude", "state": "planned"}


@contextmanager
def _faults_by_field() -> Iterator[None]:
    try:
        yield
    except InvalidAsset as refusal:
        errors = ((_FIELDS.get(name, name), str(text)) for name, text in refusal.faults.items())
        raise Problem.about_each(errors, code="invalid_asset") from refusal


class _AssetView(ApiView):
    def assets(self) -> QuerySet[Asset]:
        return with_standing(visible_to(self.request.user), day_at(self.now))

    def asset(self, pk: int) -> Asset:
        return get_object_or_404(self.assets(), pk=pk)


class Assets(_AssetView):
    @Action(Scope.ASSETS_READ, (*STAFF, *MEMBERS), filters=AssetFilters, gives=AssetSerializer)
    def get(self, request: Request) -> QuerySet[Asset]:
        """List assets."""
        return self.assets()

    @Action(
        Scope.ASSETS_WRITE, EDITORS, takes=NewAssetSerializer, gives=AssetSerializer, status=201
    )
    def post(self, request: Request, body: dict[str, Any]) -> Asset:
        """Register an asset.

        Its `standing` is `waiting` until staff confirm the right to its CPE.
        """
        with _faults_by_field():
            (asset,) = registration.register_assets(
                provider=self.provider,
                descriptions=[described(Description(), body)],
                now=self.now,
                by=request.user,
            )
        return self.asset(asset.pk)


class OneAsset(_AssetView):
    @Action(Scope.ASSETS_READ, (*STAFF, *MEMBERS), gives=AssetSerializer)
    def get(self, request: Request, pk: int) -> Asset:
        """Read an asset."""
        return self.asset(pk)

    @Action(Scope.ASSETS_WRITE, EDITORS, takes=AssetChangeSerializer, gives=AssetSerializer)
    def patch(self, request: Request, pk: int, body: dict[str, Any]) -> Asset:
        """Change an asset.

        Send only the fields that change. Those that a bid or a contract has fixed are refused.
        """
        # Locked before the asset is read, so that two partial changes cannot undo each other.
        Provider.objects.select_for_update().get(pk=self.provider.pk)
        asset = self.asset(pk)
        with _faults_by_field():
            registration.change_asset(
                asset=asset,
                description=described(asset.description, body),
                now=self.now,
                by=request.user,
            )
        return self.asset(pk)


class ConnectAsset(_AssetView):
    @Action(Scope.ASSETS_WRITE, EDITORS, takes=ConnectionSerializer, gives=AssetSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Asset:
        """Declare a planned asset connected."""
        with _faults_by_field():
            registration.connect_asset(asset=self.asset(pk), **body, now=self.now, by=request.user)
        return self.asset(pk)


class ClaimAsset(_AssetView):
    @Action(Scope.ASSETS_WRITE, EDITORS, gives=AssetSerializer)
    def post(self, request: Request, pk: int) -> Asset:
        """Ask again for the right to an asset's CPE."""
        registration.claim_again(asset=self.asset(pk), now=self.now, by=request.user)
        return self.asset(pk)


class RetireAsset(_AssetView):
    @Action(Scope.ASSETS_WRITE, EDITORS, gives=AssetSerializer)
    def post(self, request: Request, pk: int) -> Asset:
        """Take an asset off the market."""
        registration.retire_asset(asset=self.asset(pk), now=self.now, by=request.user)
        return self.asset(pk)


class ReinstateAsset(_AssetView):
    @Action(Scope.ASSETS_WRITE, EDITORS, gives=AssetSerializer)
    def post(self, request: Request, pk: int) -> Asset:
        """Bring a retired asset back."""
        registration.reinstate_asset(asset=self.asset(pk), now=self.now, by=request.user)
        return self.asset(pk)


urlpatterns = [
    path("assets/", Assets.as_view(), name="assets"),
    path("assets/<int:pk>/", OneAsset.as_view(), name="asset"),
    path("assets/<int:pk>/connect/", ConnectAsset.as_view(), name="connect_asset"),
    path("assets/<int:pk>/claim/", ClaimAsset.as_view(), name="claim_asset"),
    path("assets/<int:pk>/retire/", RetireAsset.as_view(), name="retire_asset"),
    path("assets/<int:pk>/reinstate/", ReinstateAsset.as_view(), name="reinstate_asset"),
]
