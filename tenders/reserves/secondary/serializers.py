from rest_framework import serializers

from flex.api.fields import (
    ClosedInput,
    EurosField,
    IdField,
    InstantField,
    Output,
    QuarterField,
    QuarterStartField,
)
from flex.api.paging import Filters
from tenders.reserves.days.offers import MOST_BLOCKS
from tenders.reserves.days.serializers import (
    BandNeedSerializer,
    MegaField,
    ReasonField,
    RoundSerializer,
    SentField,
    TenthsField,
    UnitFilters,
    by_day,
    period_field,
)


class SecondaryPeriodSerializer(Output):
    period = serializers.IntegerField(source="number")
    start = QuarterStartField()
    end = QuarterStartField()
    need_up_mw = TenthsField(source="need_up_tenths")
    need_down_mw = TenthsField(source="need_down_tenths")
    met = serializers.BooleanField(source="is_met", allow_null=True)
    price = EurosField(source="price_cents", allow_null=True, help_text="€/MW for the period.")
    up_mw = TenthsField(source="up_tenths", allow_null=True)
    down_mw = TenthsField(source="down_tenths", allow_null=True)


class SecondaryRoundSerializer(RoundSerializer):
    market_day = serializers.IntegerField(source="market_day_id")
    periods = SecondaryPeriodSerializer(source="periods_in_order", many=True)


class NewSecondaryBlockSerializer(ClosedInput):
    period = period_field()
    up_mw = SentField()
    down_mw = SentField()
    price = SentField(help_text="€/MW for the period.")


class NewSecondaryOfferSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    blocks = serializers.ListField(child=NewSecondaryBlockSerializer(), max_length=MOST_BLOCKS)


class SecondaryOutcomeSerializer(Output):
    reason = ReasonField()
    up_mw = TenthsField(source="up_tenths")
    down_mw = TenthsField(source="down_tenths")


class SecondaryBlockSerializer(Output):
    id = serializers.IntegerField()
    round = serializers.IntegerField(source="offer.round_id")
    unit = serializers.CharField(source="offer.unit.code")
    period = serializers.IntegerField(source="period.number")
    up_mw = SentField()
    down_mw = SentField()
    price = SentField()
    reason = ReasonField()
    outcome = SecondaryOutcomeSerializer(allow_null=True, help_text="Null until it clears.")


class SecondaryOfferSerializer(Output):
    id = serializers.IntegerField()
    submitted_at = InstantField()
    blocks = SecondaryBlockSerializer(many=True)


class SecondaryBlockFilters(Filters):
    round = IdField(source="offer__round", required=False)
    day = by_day("offer__round__market_day__day")


class SecondaryAwardSerializer(Output):
    id = serializers.IntegerField()
    round = serializers.IntegerField(source="period.round_id")
    unit = serializers.CharField(source="unit.code")
    period = serializers.IntegerField(source="period.number")
    start = QuarterStartField(source="period.start")
    up_mw = TenthsField(source="up_tenths")
    down_mw = TenthsField(source="down_tenths")
    price = EurosField(source="period.price_cents")
    amount_eur = EurosField(source="cents")


class SecondaryAwardFilters(UnitFilters):
    round = IdField(source="period__round", required=False)
    day = by_day("period__round__market_day__day")


class AdditionalRoundSerializer(ClosedInput):
    change = QuarterField(help_text="The hour at which the interconnection programme steps.")
    step_mw = TenthsField()
    published_at = InstantField(help_text="When the PHF was published.")
    needs = BandNeedSerializer(required=False, help_text="By default, the least band.")


class NewExceptionalBandSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40)
    period = period_field()
    up_mw = TenthsField(source="up_tenths")
    down_mw = TenthsField(source="down_tenths")
    redispatch_mwh = MegaField(source="redispatch_wh", required=False, help_text="Up is positive.")
    grounds = serializers.CharField(max_length=500)


class ExceptionalBandSerializer(Output):
    id = serializers.IntegerField()
    unit = serializers.CharField(source="unit.code")
    start = QuarterStartField()
    end = QuarterStartField()
    up_mw = TenthsField(source="up_tenths")
    down_mw = TenthsField(source="down_tenths")
    marginal_price = EurosField(source="marginal_cents", help_text="Before the premium.")
    amount_eur = EurosField(source="cents")
    redispatch_mwh = MegaField(source="redispatch_wh")
    grounds = serializers.CharField()


class ExceptionalBandFilters(UnitFilters):
    day = by_day("market_day__day")
