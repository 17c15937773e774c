from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.paging import DayFilters
from flex.api.problems import Problem
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.reserves.days.models import MarketDay
from tenders.reserves.days.operations import Terms, open_day, publish_offers
from tenders.reserves.days.queries import MANAGERS, active_units, visible_to
from tenders.reserves.days.serializers import MarketDaySerializer, NewMarketDaySerializer
from tenders.reserves.rules.periods import periods_of
from tenders.reserves.units.models import ReserveUnit

READERS = (*STAFF, *MEMBERS)


class DayView(ApiView):
    def market_day(self, pk: int) -> MarketDay:
        return get_object_or_404(visible_to(self.request.user), pk=pk)

    def unit(self, code: str) -> ReserveUnit:
        if (unit := active_units(self.request.user).filter(code=code).first()) is None:
            raise Problem.about("unit", "You have no unit with this code.", code="not_found")
        return unit


class MarketDays(DayView):
    @Action(Scope.RESERVES_READ, READERS, filters=DayFilters, gives=MarketDaySerializer)
    def get(self, request: Request) -> QuerySet[MarketDay]:
        """List market days, with their secondary band auctions."""
        return visible_to(request.user).prefetch_related("rounds")

    @Action(
        Scope.RESERVES_OPERATE,
        MANAGERS,
        takes=NewMarketDaySerializer,
        gives=MarketDaySerializer,
        status=201,
    )
    def post(self, request: Request, body: dict[str, Any]) -> MarketDay:
        """Open a market day."""
        day, minutes = body.pop("day"), body.pop("minutes")
        needs = [(need["up_mw"], need["down_mw"]) for need in body.pop("needs")]
        if len(needs) == 1:
            needs *= len(periods_of(day, minutes))
        terms = Terms(needs=needs, **body)
        return open_day(day=day, minutes=minutes, terms=terms, now=self.now, by=request.user)


class PublishOffers(DayView):
    @Action(Scope.RESERVES_OPERATE, MANAGERS, gives=MarketDaySerializer)
    def post(self, request: Request, pk: int) -> MarketDay:
        """Show a finished day's offers to every provider."""
        publish_offers(market_day=self.market_day(pk), now=self.now, by=request.user)
        return self.market_day(pk)


urlpatterns = [
    path("reserves/days/", MarketDays.as_view(), name="market_days"),
    path("reserves/days/<int:pk>/publish/", PublishOffers.as_view(), name="publish_market_day"),
]
