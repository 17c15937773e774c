from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from flex.access.roles import MEMBERS, STAFF
from flex.api.actions import PUBLIC, Action
from flex.api.fields import EurosField, IdField, InstantField, KiloField, Output, choice_of
from flex.api.paging import Filters
from flex.api.scopes import Scope
from flex.api.views import ApiView
from tenders.auctions.models import Lot
from tenders.awards import queries
from tenders.awards.models import Award, RankedBid
from tenders.awards.rules import Outcome


class AwardSerializer(Output):
    id = serializers.IntegerField()
    lot = serializers.IntegerField(source="bid.lot_id")
    bid = serializers.IntegerField(source="bid_id")
    contract = serializers.IntegerField(source="contract_id")
    awarded_kw = KiloField(source="awarded_w")
    announced_at = InstantField(allow_null=True)
    ended_at = InstantField(allow_null=True)
    end_reason = serializers.CharField(allow_blank=True)


class AwardFilters(Filters):
    lot = IdField(source="bid__lot", required=False)
    bid = IdField(required=False)


class LotResultSerializer(Output):
    id = serializers.IntegerField(help_text="The lot's.")
    tender = serializers.IntegerField(source="tender_id")
    zone = serializers.IntegerField(source="zone_id")
    zone_name = serializers.CharField(source="zone.name")
    stage = choice_of(queries.Stage)
    published_at = InstantField(source="ranking.published_at")
    comments_until = InstantField(source="ranking.comments_until")
    rejection_reason = serializers.CharField(source="ranking.rejection_reason", allow_blank=True)
    bid_count = serializers.IntegerField()
    required_kw = KiloField(source="required_w")
    awarded_kw = KiloField(source="awarded_w")


class SelectedProviderSerializer(Output):
    provider_name = serializers.CharField()
    power_kw = KiloField()


class WholeLotResultSerializer(LotResultSerializer):
    selected = serializers.SerializerMethodField(help_text="As it stands, after any fall-back.")

    @extend_schema_field(SelectedProviderSerializer(many=True))
    def get_selected(self, lot: Lot) -> object:
        selected = queries.selected_providers(lot.ranking)
        rows = [{"provider_name": name, "power_kw": power_w} for name, power_w in selected]
        return SelectedProviderSerializer(rows, many=True).data


class LotResultFilters(Filters):
    tender = IdField(required=False)
    zone = IdField(required=False)


class RankedBidSerializer(Output):
    position = serializers.IntegerField()
    code = serializers.CharField(source="bid.code")
    provider_name = serializers.CharField(allow_blank=True, help_text="Only if it was selected.")
    planned = serializers.BooleanField(source="bid.planned")
    offered_kw = KiloField(source="bid.power_w")
    total_bid = EurosField(source="total_cents", help_text="€/MW a year.")
    awarded_kw = KiloField(source="awarded_w")
    outcome = choice_of(Outcome)


class Awards(ApiView):
    @Action(Scope.TENDERS_READ, (*STAFF, *MEMBERS), filters=AwardFilters, gives=AwardSerializer)
    def get(self, request: Request) -> QuerySet[Award]:
        """List awards. A provider gets its own, once they are announced."""
        return queries.visible_to(request.user).select_related("bid")


class PublicResults(ApiView):
    @Action(PUBLIC, filters=LotResultFilters, gives=LotResultSerializer)
    def get(self, request: Request) -> QuerySet[Lot]:
        """List the lots whose ranking is published."""
        return queries.ranked_lots(self.now)


class OnePublicResult(ApiView):
    @Action(PUBLIC, gives=WholeLotResultSerializer)
    def get(self, request: Request, pk: int) -> Lot:
        """Read a lot's result, with the selected providers."""
        return get_object_or_404(queries.ranked_lots(self.now), pk=pk)


class PublicRanking(ApiView):
    @Action(PUBLIC, filters=Filters, gives=RankedBidSerializer)
    def get(self, request: Request, pk: int) -> QuerySet[RankedBid]:
        """List a lot's bids as they were ranked and published."""
        return get_object_or_404(queries.ranked_lots(self.now), pk=pk).ranking.lines.select_related(
            "bid"
        )


urlpatterns = [
    path("awards/", Awards.as_view(), name="awards"),
    path("public/results/", PublicResults.as_view(), name="public_results"),
    path("public/results/<int:pk>/", OnePublicResult.as_view(), name="public_result"),
    path("public/results/<int:pk>/ranking/", PublicRanking.as_view(), name="public_ranking"),
]
