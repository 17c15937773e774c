from typing import Any

from rest_framework import serializers

from flex.api.fields import (
    ClosedInput,
    IdField,
    InstantField,
    KiloField,
    Output,
    PowerField,
    PriceField,
    choice_of,
)
from flex.api.paging import Filters
from tenders.bids.models import Bid
from tenders.bids.queries import offer_of, receipt_of
from tenders.bids.rules import Criterion, Offer
from tenders.contracts.serializers import PER_MW_HOUR, PER_MWH

MOST_ASSETS = 20_000
_MINIMUM = "The least award that the bidder will accept."


class BidAssetSerializer(Output):
    asset = serializers.IntegerField(source="asset_id")
    power_kw = KiloField(source="power_w")


class BidSerializer(Output):
    id = serializers.IntegerField()
    code = serializers.CharField(help_text="Its name in the published ranking.")
    tender = serializers.IntegerField(source="lot.tender_id")
    lot = serializers.IntegerField(source="lot_id")
    provider = serializers.IntegerField(source="provider_id")
    status = choice_of(Bid.Status)
    replaces = serializers.IntegerField(source="replaces_id", allow_null=True)
    submitted_at = InstantField()
    ended_at = InstantField(allow_null=True, help_text="When it was replaced or withdrawn.")
    power_kw = KiloField(source="power_w")
    minimum_kw = KiloField(source="minimum_w", help_text=_MINIMUM)
    availability_price = PriceField(help_text=PER_MW_HOUR)
    utilisation_price = PriceField(help_text=PER_MWH)
    planned = serializers.BooleanField(help_text="Whether any of its assets was planned.")
    assets = BidAssetSerializer(source="shares", many=True)
    checksum = serializers.CharField(allow_blank=True, help_text="The SHA-256 of `receipt`.")
    receipt = serializers.SerializerMethodField()

    def get_receipt(self, bid: Bid) -> str:
        shares = ((one.asset_id, one.power_w) for one in bid.shares.all())
        return receipt_of(bid, offer_of(bid, shares))


class BidFilters(Filters):
    tender = IdField(source="lot__tender", required=False)
    lot = IdField(required=False)
    status = choice_of(Bid.Status, required=False)


class OfferedAssetSerializer(ClosedInput):
    asset = IdField()
    power_kw = PowerField()


class OfferSerializer(ClosedInput):
    assets = serializers.ListField(
        child=OfferedAssetSerializer(), min_length=1, max_length=MOST_ASSETS
    )
    availability_price = PriceField(required=False, allow_null=True, help_text=PER_MW_HOUR)
    utilisation_price = PriceField(required=False, allow_null=True, help_text=PER_MWH)
    minimum_kw = PowerField(required=False, help_text=_MINIMUM)

    def validate_assets(self, assets: list[dict[str, int]]) -> dict[int, int]:
        shares: dict[int, int] = {}
        for one in assets:
            if one["asset"] in shares:
                raise serializers.ValidationError(f"Asset {one['asset']} is given twice.")
            shares[one["asset"]] = one["power_kw"]
        return shares


class NewBidSerializer(OfferSerializer):
    lot = IdField()


def offer_in(body: dict[str, Any]) -> Offer:
    return Offer(
        shares=body["assets"],
        availability_price=body.get("availability_price"),
        utilisation_price=body.get("utilisation_price"),
        minimum_w=body.get("minimum_kw", 0),
    )


class CandidateSerializer(Output):
    asset = serializers.IntegerField(source="id")
    name = serializers.CharField(allow_blank=True)
    cpe = serializers.CharField(allow_blank=True)
    flexible_kw = KiloField(source="flexible_w")
    unmet = serializers.ListField(child=choice_of(Criterion), help_text="Empty if it can be bid.")


class EligibilitySerializer(Output):
    least_bid_kw = KiloField()
    assets = CandidateSerializer(many=True)
