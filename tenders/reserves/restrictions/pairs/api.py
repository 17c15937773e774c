from typing import Any

from django.urls import path
from rest_framework import serializers
from rest_framework.request import Request

from flex.api.actions import Action
from flex.api.fields import ClosedInput, Input, InstantField, Output, choice_of
from flex.api.scopes import Scope
from flex.assets.rules import Direction
from tenders.reserves.days.api import READERS, DayView
from tenders.reserves.days.errors import BadOffer
from tenders.reserves.days.offers import BIDDERS, MOST_BLOCKS
from tenders.reserves.days.queries import active_units
from tenders.reserves.days.serializers import ReasonField, SentField, TenthsField, period_field
from tenders.reserves.restrictions.models import Origin, Stage
from tenders.reserves.restrictions.pairs.curves import Curves
from tenders.reserves.restrictions.pairs.operations import submit_offers
from tenders.reserves.restrictions.queries import is_sealed_to
from tenders.reserves.tertiary.operations import NewBlock


class NewRestrictionPairSerializer(ClosedInput):
    period = period_field()
    direction = choice_of(Direction)
    mw = SentField()
    price = SentField(help_text="€/MWh. Downward, it is what the provider pays back.")


class NewRestrictionOfferSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    pairs = serializers.ListField(child=NewRestrictionPairSerializer(), max_length=MOST_BLOCKS)


class RestrictionPairSerializer(Output):
    id = serializers.IntegerField(source="pair_id", allow_null=True, help_text="Null: a default.")
    unit = serializers.CharField(source="unit.code")
    period = serializers.IntegerField(source="number")
    direction = choice_of(Direction)
    origin = choice_of(Origin.values)
    offered_mw = SentField(allow_null=True)
    taken_mw = TenthsField(source="taken_tenths")
    usable_mw = TenthsField(source="tenths", allow_null=True, help_text="Null: no programme yet.")
    price = SentField(allow_null=True)
    reason = ReasonField()


class RestrictionCurveSerializer(Output):
    pairs = RestrictionPairSerializer(many=True)


class RestrictionOfferSerializer(RestrictionCurveSerializer):
    id = serializers.IntegerField()
    submitted_at = InstantField()
    falls_short = serializers.BooleanField(help_text="It is somewhere below the feasible amount.")


class RestrictionCurveQuery(Input):
    stage = choice_of(Stage.values, default=Stage.PDBF.value)
    unit = serializers.CharField(max_length=40, required=False)


class RestrictionOffers(DayView):
    @Action(
        Scope.RESERVES_OFFER,
        BIDDERS,
        takes=NewRestrictionOfferSerializer,
        gives=RestrictionOfferSerializer,
        status=201,
        refusals={BadOffer: "pairs"},
    )
    def post(self, request: Request, pk: int, body: dict[str, Any]) -> dict[str, object]:
        """Offer pairs for technical restrictions.

        It replaces the unit's whole offer. The answer has the pairs as trimmed against the PDBF.
        """
        day, unit = self.market_day(pk), self.unit(body["unit"])
        offers = {unit: [NewBlock(**pair) for pair in body["pairs"]]}
        [offer] = submit_offers(market_day=day, offers=offers, now=self.now, by=request.user)
        curves = Curves(day, [unit], Stage.PDBF)
        receipt = {"id": offer.pk, "submitted_at": offer.submitted_at}
        return {**receipt, "falls_short": curves.falls_short(unit), "pairs": list(curves)}


class RestrictionPairs(DayView):
    @Action(
        Scope.RESERVES_READ, READERS, query=RestrictionCurveQuery, gives=RestrictionCurveSerializer
    )
    def get(self, request: Request, pk: int, query: dict[str, Any]) -> dict[str, object]:
        """Read a day's restriction pairs, trimmed and with the default ones.

        A provider gets its own. The operator gets none before the deadline.
        """
        day = self.market_day(pk)
        units = [self.unit(query["unit"])] if "unit" in query else list(active_units(request.user))
        is_sealed = is_sealed_to(request.user, day, self.now)
        return {"pairs": [] if is_sealed else list(Curves(day, units, query["stage"]))}


_DAY = "reserves/days/<int:pk>/restrictions/"
urlpatterns = [
    path(f"{_DAY}offers/", RestrictionOffers.as_view(), name="restriction_offers"),
    path(f"{_DAY}pairs/", RestrictionPairs.as_view(), name="restriction_pairs"),
]
