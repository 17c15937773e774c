from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.paging import Filters
from flex.api.problems import Problem, named_by
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.reserves.band import serializers as shapes
from tenders.reserves.band.auctions import offers, operations, queries
from tenders.reserves.band.auctions.models import BandAuction, BandOffer
from tenders.reserves.band.contracts import queries as contracts
from tenders.reserves.band.contracts.models import BandContract
from tenders.reserves.band.trials import queries as trials
from tenders.reserves.band.trials.models import BandTest
from tenders.reserves.days.errors import BadOffer, BadTerms
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.units import queries as units

READ = (Scope.RESERVES_READ, (*STAFF, *MEMBERS))


class BandAuctions(ApiView):
    @Action(*READ, filters=Filters, gives=shapes.BandAuctionSerializer)
    def get(self, request: Request) -> QuerySet[BandAuction]:
        """List auctions of regulation reserve band."""
        return queries.visible_to(request.user)

    @Action(
        Scope.RESERVES_OPERATE,
        MANAGERS,
        takes=shapes.NewBandAuctionSerializer,
        gives=shapes.BandAuctionSerializer,
        status=201,
        refusals={BadTerms: "periods"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> BandAuction:
        """Call a band auction."""
        earlier, rows = queries.periods_visible_to(request.user), body.pop("periods")
        for row in rows:
            row["repeats"] = named_by("repeats", earlier, row) if "repeats" in row else None
        deliveries = [operations.Delivery(**row) for row in rows]
        return operations.call_auction(**body, deliveries=deliveries, now=self.now, by=request.user)


class BandResult(ApiView):
    @Action(*READ, gives=shapes.BandResultSerializer)
    def get(self, request: Request, pk: int) -> dict[str, object]:
        """Read a delivery period's price and curve."""
        period = get_object_or_404(queries.periods_visible_to(request.user), pk=pk)
        if period.awarded_tenths is None:
            raise Problem(404, "not_cleared", "The auction has not been cleared.")
        return shapes.result_of(period)


class BandOffers(ApiView):
    @Action(*READ, filters=shapes.PeriodFilters, gives=shapes.BandOfferSerializer)
    def get(self, request: Request) -> QuerySet[BandOffer]:
        """List band offers. The operator sees none before the deadline."""
        return queries.offers_visible_to(request.user, self.now)

    @Action(
        Scope.RESERVES_OFFER,
        BIDDERS,
        takes=shapes.NewBandOfferSerializer,
        gives=shapes.BandOfferSerializer,
        status=201,
        refusals={BadOffer: "blocks"},
    )
    def post(self, request: Request, body: dict[str, Any]) -> BandOffer:
        """Send a sealed band offer.

        It replaces the unit's last one for the period, even if it is refused. Read each `reason`.
        """
        period = named_by("period", queries.periods_visible_to(request.user), body)
        unit = named_by("unit", units.visible_to(request.user), body)
        sent = {(period, unit): [offers.block_of(period, **block) for block in body["blocks"]]}
        (offer,) = offers.submit_offers(
            auction=period.auction, offers=sent, now=self.now, by=request.user
        )
        return offer


class WithdrawBandOffer(ApiView):
    @Action(Scope.RESERVES_OFFER, BIDDERS, gives=shapes.BandOfferSerializer)
    def post(self, request: Request, pk: int) -> BandOffer:
        """Withdraw a band offer before the deadline."""
        own = queries.offers_visible_to(request.user, self.now)
        offers.withdraw_offer(offer=get_object_or_404(own, pk=pk), now=self.now, by=request.user)
        return own.get(pk=pk)


class BandContracts(ApiView):
    @Action(*READ, filters=shapes.PeriodFilters, gives=shapes.BandContractSerializer)
    def get(self, request: Request) -> QuerySet[BandContract]:
        """List band contracts."""
        return contracts.visible_to(request.user)


class BandTests(ApiView):
    @Action(*READ, filters=shapes.UnitFilters, gives=shapes.BandTestSerializer)
    def get(self, request: Request) -> QuerySet[BandTest]:
        """List availability tests. A provider sees its own, from their notice on."""
        return trials.visible_to(request.user)


urlpatterns = [
    path(f"reserves/band/{address}", view.as_view(), name=name)
    for address, view, name in (
        ("auctions/", BandAuctions, "band_auctions"),
        ("periods/<int:pk>/result/", BandResult, "band_result"),
        ("offers/", BandOffers, "band_offers"),
        ("offers/<int:pk>/withdraw/", WithdrawBandOffer, "withdraw_band_offer"),
        ("contracts/", BandContracts, "band_contracts"),
        ("tests/", BandTests, "band_tests"),
    )
]
