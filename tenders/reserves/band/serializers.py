from typing import Any

from rest_framework import serializers

from flex.api import fields
from flex.api.fields import ClosedInput, DayField, EurosField, IdField, InstantField, Output
from flex.api.paging import Filters
from tenders.reserves.band.auctions.offers import MOST_BLOCKS
from tenders.reserves.band.auctions.operations import MOST_PERIODS
from tenders.reserves.band.auctions.queries import cover_of, curve_of
from tenders.reserves.days.serializers import MegaField, ReasonField, SentField, TenthsField


class _Terms(serializers.Serializer[Any]):
    first_day = DayField()
    last_day = DayField()
    need_mw = TenthsField(source="need_tenths", help_text="A whole number.")
    reserve_price = EurosField(source="reserve_cents", help_text="€/MW/h.")


class NewBandPeriodSerializer(_Terms, ClosedInput):
    repeats = IdField(required=False, help_text="The earlier period whose shortfall it buys.")


class NewBandAuctionSerializer(ClosedInput):
    name = serializers.CharField(max_length=100)
    deadline = InstantField()
    periods = serializers.ListField(
        child=NewBandPeriodSerializer(), min_length=1, max_length=MOST_PERIODS
    )


class BandPeriodSerializer(_Terms, Output):
    id = serializers.IntegerField()
    number = serializers.IntegerField()
    repeats = serializers.IntegerField(source="repeats_id", allow_null=True)
    price = EurosField(source="price_cents", allow_null=True, help_text="€/MW/h.")
    awarded_mw = TenthsField(source="awarded_tenths", allow_null=True)


class BandAuctionSerializer(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    called_at = InstantField()
    deadline = InstantField()
    cleared_at = InstantField(allow_null=True)
    cancelled_at = InstantField(allow_null=True)
    periods = BandPeriodSerializer(many=True)


class BandLevelSerializer(Output):
    price = EurosField()
    offered_mw = TenthsField()
    awarded_mw = TenthsField()


class BandResultSerializer(Output):
    period = BandPeriodSerializer()
    curve = BandLevelSerializer(many=True)
    contracted_mw = TenthsField(help_text="Without the winners that failed to qualify.")
    qualification_is_over = serializers.BooleanField()
    repeat_auction_possible = serializers.BooleanField()


def result_of(period: Any) -> dict[str, object]:
    cover, names = cover_of(period), ("price", "offered_mw", "awarded_mw")
    return {
        "period": period,
        "curve": [dict(zip(names, level, strict=True)) for level in curve_of(period)],
        "contracted_mw": cover.tenths,
        "qualification_is_over": cover.is_final,
        "repeat_auction_possible": cover.repeat_possible,
    }


class NewBandBlockSerializer(ClosedInput):
    mw = SentField()
    price = SentField(required=False, help_text="€/MW/h. Give this or `discount`.")
    discount = SentField(required=False, help_text="€/MW/h off the reserve price.")


class NewBandOfferSerializer(ClosedInput):
    period = IdField(help_text="The delivery period's id.")
    unit = IdField()
    blocks = serializers.ListField(
        child=NewBandBlockSerializer(), min_length=1, max_length=MOST_BLOCKS
    )


class BandBlockSerializer(Output):
    mw = SentField()
    price = SentField()
    reason = ReasonField()
    awarded_mw = TenthsField(source="awarded_tenths", allow_null=True)


class BandOfferSerializer(Output):
    id = serializers.IntegerField()
    period = serializers.IntegerField(source="period_id")
    unit = serializers.IntegerField(source="unit_id")
    submitted_at = InstantField()
    replaced_at = InstantField(allow_null=True)
    max_mw = TenthsField(source="max_tenths")
    reason = ReasonField()
    blocks = BandBlockSerializer(many=True)


class UnitFilters(Filters):
    unit = IdField(required=False, help_text="Only this reserve unit.")


class PeriodFilters(UnitFilters):
    period = IdField(required=False, help_text="Only this delivery period.")


class BandSuspensionSerializer(Output):
    ground = serializers.CharField()
    first_day = DayField()
    lifted_from = DayField(allow_null=True)
    ready_on = DayField(allow_null=True)


class BandContractSerializer(Output):
    id = serializers.IntegerField()
    period = serializers.IntegerField(source="period_id")
    unit = serializers.IntegerField(source="unit_id")
    first_day = DayField(source="period.first_day")
    last_day = DayField(source="period.last_day")
    band_mw = TenthsField(source="tenths")
    price = EurosField(source="price_cents", help_text="€/MW/h.")
    documents_due = DayField()
    test_request_due = DayField()
    qualified_from = DayField(allow_null=True)
    ended_from = DayField(allow_null=True)
    suspensions = BandSuspensionSerializer(many=True)


class BandTestSerializer(Output):
    id = serializers.IntegerField()
    unit = serializers.IntegerField(source="unit_id")
    start = fields.QuarterStartField(help_text="It lasts one hour.")
    status = serializers.CharField()
    is_retest = serializers.BooleanField()
    notified_at = InstantField(allow_null=True)
    band_mw = MegaField(source="band_w", allow_null=True)
    programme_mw = MegaField(source="programme_w", allow_null=True)
    offered_mw = MegaField(source="offered_w", allow_null=True)
    consumed_mw = MegaField(source="consumed_w", allow_null=True)
