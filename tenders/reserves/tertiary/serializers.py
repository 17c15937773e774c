from rest_framework import serializers

from flex.api.fields import ClosedInput, EurosField, IdField, InstantField, Output, choice_of
from flex.api.paging import Filters
from flex.assets.rules import Direction
from tenders.reserves.days.offers import MOST_BLOCKS
from tenders.reserves.days.serializers import (
    MegaField,
    ReasonField,
    SentField,
    TenthsField,
    UnitFilters,
    by_day,
    period_field,
)


class NewTertiaryBlockSerializer(ClosedInput):
    period = period_field()
    direction = choice_of(Direction)
    mw = SentField()
    price = SentField(help_text="€/MWh. Downward, it is what the provider pays back.")
    indivisible = serializers.BooleanField(default=False, help_text="Such a block is refused.")


class NewTertiaryOfferSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    blocks = serializers.ListField(child=NewTertiaryBlockSerializer(), max_length=MOST_BLOCKS)


class TertiaryBlockSerializer(Output):
    id = serializers.IntegerField()
    market_day = serializers.IntegerField(source="offer.market_day_id")
    unit = serializers.CharField(source="offer.unit.code")
    period = serializers.IntegerField(source="number")
    direction = choice_of(Direction)
    mw = SentField()
    price = SentField()
    reason = ReasonField()
    restricted = serializers.BooleanField()


class TertiaryOfferSerializer(Output):
    id = serializers.IntegerField()
    submitted_at = InstantField()
    updates_used = serializers.IntegerField()
    blocks = TertiaryBlockSerializer(many=True)


class TertiaryBlockFilters(Filters):
    day = by_day("offer__market_day__day")


class NewTertiaryActivationSerializer(ClosedInput):
    direction = choice_of(Direction)
    need_mw = TenthsField(source="need_tenths")
    start = InstantField(source="starts_at")
    minutes = serializers.IntegerField(min_value=1, max_value=60)


class TertiaryClearingSerializer(Output):
    start = InstantField(source="starts_at")
    minutes = serializers.IntegerField()
    released_mw = TenthsField(source="released_tenths")
    awarded_mw = TenthsField(source="awarded_tenths")
    shortfall_mw = TenthsField(source="shortfall_tenths")
    price = EurosField(source="price_cents", allow_null=True)


class TertiaryActivationSerializer(Output):
    id = serializers.IntegerField()
    market_day = serializers.IntegerField(source="market_day_id")
    direction = choice_of(Direction)
    need_mw = TenthsField(source="need_tenths")
    start = InstantField(source="starts_at")
    minutes = serializers.IntegerField()
    clearings = TertiaryClearingSerializer(many=True)


class OrderedActivationSerializer(TertiaryActivationSerializer):
    warnings = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="Least times that it breaks: a unit, `on` or `off`, and the hours.",
    )


class TertiaryActivationFilters(Filters):
    day = by_day("market_day__day")


class TertiaryAwardSerializer(Output):
    id = serializers.IntegerField()
    activation = serializers.IntegerField(source="clearing.activation_id")
    unit = serializers.CharField(source="unit.code")
    block = serializers.IntegerField(
        source="block_id", allow_null=True, help_text="Null: automatic."
    )
    releases = serializers.IntegerField(
        source="releases_id", allow_null=True, help_text="The award that this negative one undoes."
    )
    start = InstantField(source="clearing.starts_at")
    minutes = serializers.IntegerField(source="clearing.minutes")
    direction = choice_of(Direction)
    mw = TenthsField(source="tenths")
    energy_mwh = MegaField(source="wh")
    price = EurosField(source="price_cents")
    amount_eur = EurosField(source="cents", help_text="Paid to the provider if positive.")


class TertiaryAwardFilters(UnitFilters):
    activation = IdField(source="clearing__activation", required=False)
    day = by_day("clearing__activation__market_day__day")
