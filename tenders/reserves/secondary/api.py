from typing import Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from rest_framework.request import Request

from flex.access.roles import Role
from flex.api.actions import Action
from flex.api.scopes import Scope
from flex.calendar.rules import quarter_at
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.errors import BadOffer
from tenders.reserves.days.offers import BIDDERS
from tenders.reserves.days.queries import MANAGERS
from tenders.reserves.days.serializers import FlaggedSerializer, RestrictionFlagsSerializer
from tenders.reserves.rules.quantities import megawatts
from tenders.reserves.secondary import clearing, extra, operations, queries
from tenders.reserves.secondary import serializers as shapes
from tenders.reserves.secondary.models import (
    ExceptionalBand,
    SecondaryAward,
    SecondaryBlock,
    SecondaryPeriod,
    SecondaryRound,
)

READ, OPERATE = Scope.RESERVES_READ, Scope.RESERVES_OPERATE
_SHOWN = ("offer__unit", "period", "outcome")


class _RoundView(DayView):
    def round(self, pk: int) -> SecondaryRound:
        periods = Prefetch("periods", SecondaryPeriod.objects.order_by("start"), "periods_in_order")
        rounds = queries.rounds_visible_to(self.request.user).prefetch_related(periods)
        return get_object_or_404(rounds, pk=pk)


class OneRound(_RoundView):
    @Action(READ, READERS, gives=shapes.SecondaryRoundSerializer)
    def get(self, request: Request, pk: int) -> SecondaryRound:
        """Read a secondary band auction: each period's needs and, once cleared, its result."""
        return self.round(pk)


class SecondaryOffers(_RoundView):
    @Action(
        Scope.RESERVES_OFFER,
        BIDDERS,
        takes=shapes.NewSecondaryOfferSerializer,
        gives=shapes.SecondaryOfferSerializer,
        status=201,
        refusals={BadOffer: "blocks"},
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> dict[str, object]:
        """Offer secondary band.

        It replaces the unit's whole offer, and no blocks withdraw it. Read each block's `reason`.
        """
        blocks = [operations.NewBlock(**block) for block in body["blocks"]]
        round, offers = self.round(pk), {self.unit(body["unit"]): blocks}
        [offer] = operations.submit_offers(
            round=round, offers=offers, now=self.now, by=request.user
        )
        stored = offer.blocks.select_related(*_SHOWN).order_by("pk")
        return {"id": offer.pk, "submitted_at": offer.submitted_at, "blocks": stored}


class SecondaryFlags(_RoundView):
    @Action(OPERATE, MANAGERS, takes=RestrictionFlagsSerializer, gives=FlaggedSerializer)
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> dict[str, int]:
        """Flag secondary band blocks as restricted, between the deadline and the clearing."""
        flags = {"ids": body["blocks"], "restricted": body["restricted"]}
        count = operations.flag_blocks(round=self.round(pk), **flags, now=self.now, by=request.user)
        return {"changed": count}


class ClearRound(_RoundView):
    @Action(OPERATE, MANAGERS, gives=shapes.SecondaryRoundSerializer, status=202)
    def post(self, request: Request, pk: int) -> SecondaryRound:
        """Queue an auction's clearing. Read the auction until it has `cleared_at`."""
        clearing.ask_to_clear(round=self.round(pk), now=self.now, by=request.user)
        return self.round(pk)


class AdditionalRounds(_RoundView):
    @Action(
        OPERATE,
        MANAGERS,
        takes=shapes.AdditionalRoundSerializer,
        gives=shapes.SecondaryRoundSerializer,
        status=201,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> SecondaryRound:
        """Open an additional secondary band auction."""
        needs = body.get("needs")
        round = extra.open_additional_round(
            market_day=self.market_day(pk),
            change=quarter_at(body["change"]),
            step_mw=megawatts(body["step_mw"]),
            published_at=body["published_at"],
            needs=(needs["up_mw"], needs["down_mw"]) if needs else None,
            now=self.now,
            by=request.user,
        )
        return self.round(round.pk)


class AssignBand(DayView):
    @Action(
        OPERATE,
        (Role.DISPATCHER,),
        takes=shapes.NewExceptionalBandSerializer,
        gives=shapes.ExceptionalBandSerializer,
        status=201,
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> ExceptionalBand:
        """Assign exceptional band for one period."""
        day, unit, period = self.market_day(pk), self.unit(body.pop("unit")), body.pop("period")
        return extra.assign_exceptional_band(
            market_day=day, unit=unit, periods=[period], **body, now=self.now, by=request.user
        )[0]


class SecondaryBlocks(DayView):
    @Action(
        READ, READERS, filters=shapes.SecondaryBlockFilters, gives=shapes.SecondaryBlockSerializer
    )
    def get(self, request: Request) -> QuerySet[SecondaryBlock]:
        """List standing secondary band blocks.

        A provider gets its own, and published ones. The operator gets none before the deadline.
        """
        return queries.blocks_visible_to(request.user, self.now).select_related(*_SHOWN)


class SecondaryAwards(DayView):
    @Action(
        READ, READERS, filters=shapes.SecondaryAwardFilters, gives=shapes.SecondaryAwardSerializer
    )
    def get(self, request: Request) -> QuerySet[SecondaryAward]:
        """List secondary band awards."""
        return queries.awards_visible_to(request.user).select_related("unit", "period")


class ExceptionalBands(DayView):
    @Action(
        READ, READERS, filters=shapes.ExceptionalBandFilters, gives=shapes.ExceptionalBandSerializer
    )
    def get(self, request: Request) -> QuerySet[ExceptionalBand]:
        """List exceptional band."""
        return queries.exceptional_visible_to(request.user).select_related("unit")


_ROUND, _DAY = "reserves/secondary/rounds/<int:pk>/", "reserves/days/<int:pk>/"
urlpatterns = [
    path(_ROUND, OneRound.as_view(), name="secondary_round"),
    path(f"{_ROUND}offers/", SecondaryOffers.as_view(), name="secondary_offers"),
    path(f"{_ROUND}flags/", SecondaryFlags.as_view(), name="secondary_flags"),
    path(f"{_ROUND}clear/", ClearRound.as_view(), name="secondary_clear"),
    path(f"{_DAY}additional/", AdditionalRounds.as_view(), name="secondary_additional"),
    path(f"{_DAY}exceptional/", AssignBand.as_view(), name="assign_exceptional_band"),
    path("reserves/secondary/blocks/", SecondaryBlocks.as_view(), name="secondary_blocks"),
    path("reserves/secondary/awards/", SecondaryAwards.as_view(), name="secondary_awards"),
    path("reserves/secondary/exceptional/", ExceptionalBands.as_view(), name="exceptional_bands"),
]
