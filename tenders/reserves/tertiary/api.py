from typing import Any

from django.db.models import QuerySet
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import Role
from flex.api.actions import Action
from flex.api.scopes import Scope
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.errors import BadOffer
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.serializers import FlaggedSerializer, RestrictionFlagsSerializer
from tenders.reserves.tertiary import operations, queries
from tenders.reserves.tertiary import serializers as shapes
from tenders.reserves.tertiary.activations import activate
from tenders.reserves.tertiary.models import TertiaryActivation, TertiaryAward, TertiaryBlock

READ, OPERATE = Scope.RESERVES_READ, Scope.RESERVES_OPERATE


class TertiaryOffers(DayView):
    @Action(
        Scope.RESERVES_OFFER,
        BIDDERS,
        takes=shapes.NewTertiaryOfferSerializer,
        gives=shapes.TertiaryOfferSerializer,
        status=201,
        refusals={BadOffer: "blocks"},
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> dict[str, object]:
        """Offer tertiary reserve, or update the offer.

        It replaces the unit's blocks in every period that is still open. Read each `reason`.
        """
        blocks = [operations.NewBlock(**block) for block in body["blocks"]]
        day, offers = self.market_day(pk), {self.unit(body["unit"]): blocks}
        [offer] = operations.submit_offers(
            market_day=day, offers=offers, now=self.now, by=request.user
        )
        return {
            "id": offer.pk,
            "submitted_at": offer.submitted_at,
            "updates_used": offer.update,
            "blocks": offer.blocks.order_by("pk"),
        }


class TertiaryFlags(DayView):
    @Action(OPERATE, MANAGERS, takes=RestrictionFlagsSerializer, gives=FlaggedSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> dict[str, int]:
        """Flag tertiary reserve blocks as restricted, after the deadline."""
        day, flags = self.market_day(pk), {"ids": body["blocks"], "restricted": body["restricted"]}
        count = operations.flag_blocks(market_day=day, **flags, now=self.now, by=request.user)
        return {"changed": count}


class CallReserve(DayView):
    @Action(
        OPERATE,
        (Role.DISPATCHER,),
        takes=shapes.NewTertiaryActivationSerializer,
        gives=shapes.OrderedActivationSerializer,
        status=201,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> TertiaryActivation:
        """Call tertiary reserve.

        Needs add up, so send an `Idempotency-Key` to make a retry safe.
        """
        return activate(market_day=self.market_day(pk), **body, now=self.now, by=request.user)


class TertiaryBlocks(DayView):
    @Action(
        READ, READERS, filters=shapes.TertiaryBlockFilters, gives=shapes.TertiaryBlockSerializer
    )
    def get(self, request: Request) -> QuerySet[TertiaryBlock]:
        """List standing tertiary reserve blocks.

        A provider gets its own, and published ones. The operator gets none before the deadline.
        """
        return queries.blocks_visible_to(request.user, self.now).select_related("offer__unit")


class TertiaryActivations(DayView):
    @Action(
        READ,
        READERS,
        filters=shapes.TertiaryActivationFilters,
        gives=shapes.TertiaryActivationSerializer,
    )
    def get(self, request: Request) -> QuerySet[TertiaryActivation]:
        """List activations of tertiary reserve, with their prices."""
        return queries.activations_visible_to(request.user).prefetch_related("clearings")


class TertiaryAwards(DayView):
    @Action(
        READ, READERS, filters=shapes.TertiaryAwardFilters, gives=shapes.TertiaryAwardSerializer
    )
    def get(self, request: Request) -> QuerySet[TertiaryAward]:
        """List what each unit was called for, or released from."""
        return queries.awards_visible_to(request.user).select_related("unit", "clearing")


_DAY, _ALL = "reserves/days/<int:pk>/tertiary/", "reserves/tertiary/"
urlpatterns = [
    path(f"{_DAY}offers/", TertiaryOffers.as_view(), name="tertiary_offers"),
    path(f"{_DAY}flags/", TertiaryFlags.as_view(), name="tertiary_flags"),
    path(f"{_DAY}activations/", CallReserve.as_view(), name="tertiary_activate"),
    path(f"{_ALL}blocks/", TertiaryBlocks.as_view(), name="tertiary_blocks"),
    path(f"{_ALL}activations/", TertiaryActivations.as_view(), name="tertiary_activations"),
    path(f"{_ALL}awards/", TertiaryAwards.as_view(), name="tertiary_awards"),
]
