from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import Role
from flex.api.actions import Action
from flex.api.scopes import Scope
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS, visible_to
from tenders.reserves.restrictions.models import StartWindow, ThermalOffer, ThermalOrder
from tenders.reserves.restrictions.queries import orders_visible_to, thermal_offers_visible_to
from tenders.reserves.restrictions.thermal import offers, orders
from tenders.reserves.restrictions.thermal import serializers as shapes
from tenders.reserves.rules.starts import StartOffer, Terms

READ, OPERATE, DISPATCHERS = Scope.RESERVES_READ, Scope.RESERVES_OPERATE, (Role.DISPATCHER,)
RUN = shapes.ThermalRunSerializer


class OfferStart(DayView):
    @Action(
        Scope.RESERVES_OFFER,
        BIDDERS,
        takes=shapes.NewStartOfferSerializer,
        gives=shapes.StartOfferSerializer,
        status=201,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> ThermalOffer:
        """Offer a thermal unit's starts. Outside a window, the times may only fall."""
        day, unit = self.market_day(pk), self.unit(body["unit"])
        sets = StartOffer(Terms(**body["first"]), Terms(**body["later"]))
        return offers.submit_offer(
            market_day=day, unit=unit, sets=sets, now=self.now, by=request.user
        )


class StartOffers(DayView):
    @Action(READ, READERS, filters=shapes.ThermalFilters, gives=shapes.StartOfferSerializer)
    def get(self, request: Request) -> QuerySet[ThermalOffer]:
        """List standing start offers. The operator gets none before the deadline."""
        return thermal_offers_visible_to(request.user, self.now)


class OpenStartWindow(DayView):
    @Action(
        OPERATE,
        MANAGERS,
        takes=shapes.NewStartWindowSerializer,
        gives=shapes.StartWindowSerializer,
        status=201,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> StartWindow:
        """Open a window in which start offers may change."""
        day = self.market_day(pk)
        return offers.open_window(market_day=day, **body, now=self.now, by=request.user)


class StartWindows(DayView):
    @Action(READ, READERS, filters=shapes.StartWindowFilters, gives=shapes.StartWindowSerializer)
    def get(self, request: Request) -> QuerySet[StartWindow]:
        """List the windows in which start offers may change."""
        return StartWindow.objects.filter(market_day__in=visible_to(request.user))


class OrderRun(DayView):
    @Action(OPERATE, DISPATCHERS, takes=shapes.NewThermalRunSerializer, gives=RUN, status=201)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> ThermalOrder:
        """Order a thermal unit to start, or to advance or extend its run."""
        day, unit = self.market_day(pk), self.unit(body.pop("unit"))
        return orders.order_run(market_day=day, unit=unit, **body, now=self.now, by=request.user)


class ThermalRuns(DayView):
    @Action(READ, READERS, filters=shapes.ThermalFilters, gives=RUN)
    def get(self, request: Request) -> QuerySet[ThermalOrder]:
        """List ordered thermal runs, with their programmes and tags."""
        return orders_visible_to(request.user)


class RunView(DayView):
    def order(self, pk: int) -> ThermalOrder:
        return get_object_or_404(orders_visible_to(self.request.user), pk=pk)


class RecordSynchronisation(RunView):
    @Action(OPERATE, orders.RECORDERS, takes=shapes.SynchronisationSerializer, gives=RUN)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> ThermalOrder:
        """Record whether a started unit synchronised."""
        orders.record_synchronisation(order=self.order(pk), **body, now=self.now, by=request.user)
        return self.order(pk)


class CancelRun(RunView):
    @Action(OPERATE, DISPATCHERS, gives=RUN)
    def post(self, request: Request, pk: int) -> ThermalOrder:
        """Cancel a thermal run whose programme has not begun."""
        orders.cancel_run(order=self.order(pk), now=self.now, by=request.user)
        return self.order(pk)


_DAY, _ALL = "reserves/days/<int:pk>/thermal/", "reserves/thermal/"
_RUN = f"{_ALL}runs/<int:pk>/"
urlpatterns = [
    path(f"{_DAY}offers/", OfferStart.as_view(), name="offer_start"),
    path(f"{_DAY}windows/", OpenStartWindow.as_view(), name="open_start_window"),
    path(f"{_DAY}runs/", OrderRun.as_view(), name="order_thermal_run"),
    path(f"{_ALL}offers/", StartOffers.as_view(), name="start_offers"),
    path(f"{_ALL}windows/", StartWindows.as_view(), name="start_windows"),
    path(f"{_ALL}runs/", ThermalRuns.as_view(), name="thermal_runs"),
    path(
        f"{_RUN}synchronisation/", RecordSynchronisation.as_view(), name="thermal_synchronisation"
    ),
    path(f"{_RUN}cancel/", CancelRun.as_view(), name="cancel_thermal_run"),
]
