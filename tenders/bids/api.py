from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import Action
from flex.api.problems import Problem, named_by
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.auctions.queries import lots_visible_to
from tenders.bids.eligibility import Standing
from tenders.bids.models import Bid
from tenders.bids.operations import BIDDERS, revise_bid, submit_bid, withdraw_bid
from tenders.bids.queries import visible_to
from tenders.bids.rules import InadmissibleBid, Offer
from tenders.bids.serializers import (
    BidFilters,
    BidSerializer,
    EligibilitySerializer,
    NewBidSerializer,
    OfferSerializer,
    offer_in,
)

READERS = (*STAFF, *MEMBERS)
_FIELDS = {"shares": "assets", "minimum_w": "minimum_kw"}


@contextmanager
def _faults_by_field(offer: Offer) -> Iterator[None]:
    try:
        yield
    except InadmissibleBid as refusal:
        places: dict[int | None, str] = {pk: f"assets[{n}]" for n, pk in enumerate(offer.shares)}
        errors = (
            (places.get(one.asset_id) or _FIELDS.get(one.field, one.field), str(one.message))
            for one in refusal.faults
        )
        raise Problem.about_each(errors, code="inadmissible_bid") from refusal


class _BidView(ApiView):
    def bid(self, pk: int) -> Bid:
        return get_object_or_404(visible_to(self.request.user, self.now), pk=pk)


class Bids(_BidView):
    @Action(Scope.TENDERS_READ, READERS, filters=BidFilters, gives=BidSerializer)
    def get(self, request: Request) -> QuerySet[Bid]:
        """List bids.

        A provider gets its own. The operator gets none of a tender's before its deadline.
        """
        return visible_to(request.user, self.now).select_related("lot").prefetch_related("shares")

    @Action(Scope.BIDS_WRITE, BIDDERS, takes=NewBidSerializer, gives=BidSerializer, status=201)
    def post(self, request: Request, body: dict[str, Any]) -> Bid:
        """Submit a bid.

        Making the very same offer again returns the bid that stands.
        """
        lot, offer = named_by("lot", lots_visible_to(request.user), body), offer_in(body)
        with _faults_by_field(offer):
            return submit_bid(
                lot=lot, provider=self.provider, offer=offer, now=self.now, by=request.user
            )


class OneBid(_BidView):
    @Action(Scope.TENDERS_READ, READERS, gives=BidSerializer)
    def get(self, request: Request, pk: int) -> Bid:
        """Read a bid."""
        return self.bid(pk)


class ReviseBid(_BidView):
    @Action(Scope.BIDS_WRITE, BIDDERS, takes=OfferSerializer, gives=BidSerializer, status=201)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> Bid:
        """Replace a bid with a new one.

        Send the whole offer. In a tie, the new bid counts from now.
        """
        offer = offer_in(body)
        with _faults_by_field(offer):
            return revise_bid(bid=self.bid(pk), offer=offer, now=self.now, by=request.user)


class WithdrawBid(_BidView):
    @Action(Scope.BIDS_WRITE, BIDDERS, gives=BidSerializer)
    def post(self, request: Request, pk: int) -> Bid:
        """Withdraw a bid."""
        withdraw_bid(bid=self.bid(pk), now=self.now, by=request.user)
        return self.bid(pk)


class Eligibility(ApiView):
    @Action(Scope.TENDERS_READ, MEMBERS, gives=EligibilitySerializer)
    def get(self, request: Request, pk: int) -> dict[str, object]:
        """Tell which of a provider's assets can be bid in a lot, and why the others cannot."""
        lot = get_object_or_404(lots_visible_to(request.user), pk=pk)
        standing = Standing(lot, self.provider, self.now)
        return {"least_bid_kw": standing.least_w, "assets": list(standing.assets.values())}


urlpatterns = [
    path("bids/", Bids.as_view(), name="bids"),
    path("bids/<int:pk>/", OneBid.as_view(), name="bid"),
    path("bids/<int:pk>/revise/", ReviseBid.as_view(), name="revise_bid"),
    path("bids/<int:pk>/withdraw/", WithdrawBid.as_view(), name="withdraw_bid"),
    path("lots/<int:pk>/eligibility/", Eligibility.as_view(), name="eligibility"),
]
