from decimal import Decimal
from typing import Any

from rest_framework import serializers

from flex.api.fields import (
    ClosedInput,
    DayField,
    DecimalField,
    EurosField,
    IdField,
    InstantField,
    Output,
)
from flex.api.paging import Filters
from tenders.reserves.days.offers import is_storable
from tenders.reserves.days.operations import MOST_TENTHS
from tenders.reserves.rules.quantities import in_tenths, megawatts


class TenthsField(DecimalField):
    """MW outside; tenths of a MW inside."""

    def to_internal_value(self, data: Any) -> int:
        tenths = in_tenths(super().to_internal_value(data))
        if tenths is None or not 0 <= tenths <= MOST_TENTHS:
            raise serializers.ValidationError("Give from 0 to 100000 MW, in steps of 0.1.")
        return tenths

    def to_representation(self, value: Any) -> str:
        return format(megawatts(value), "f")


class SentField(DecimalField):
    """A number of an offer. One that is off its step refuses only its block."""

    def to_internal_value(self, data: Any) -> Decimal:
        if not is_storable(value := super().to_internal_value(data)):
            raise serializers.ValidationError("Use at most six digits on each side of the point.")
        return value

    def to_representation(self, value: Any) -> str:
        return format(value.normalize(), "f")


class MegaField(SentField):
    """MW or MWh outside; watts or watt-hours inside."""

    def to_internal_value(self, data: Any) -> Any:
        return int(super().to_internal_value(data).scaleb(6))

    def to_representation(self, value: Any) -> str:
        return format(Decimal(value).scaleb(-6), "f")


class ReasonField(serializers.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, help_text="Why it is refused; null if valid.", **options)

    def to_representation(self, value: str) -> Any:
        return value or None


def period_field() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=100, help_text="Numbered from 1.")


def by_day(lookup: str) -> Any:
    return DayField(source=lookup, required=False, help_text="Only this market day.")


class RoundSerializer(Output):
    id = serializers.IntegerField()
    kind = serializers.CharField(help_text="`daily` or `additional`.")
    opens_at = InstantField()
    deadline = InstantField()
    cleared_at = InstantField(allow_null=True)


class MarketDaySerializer(Output):
    id = serializers.IntegerField()
    day = DayField()
    minutes = serializers.IntegerField(help_text="The length of a period.")
    min_band_mw = TenthsField(source="min_band_tenths")
    price_cap = EurosField(source="price_cap_cents", allow_null=True)
    tertiary_deadline = InstantField()
    tertiary_up_mw = TenthsField(source="tertiary_up_tenths", allow_null=True)
    tertiary_down_mw = TenthsField(source="tertiary_down_tenths", allow_null=True)
    published_at = InstantField(allow_null=True)
    rounds = RoundSerializer(many=True)


class BandNeedSerializer(ClosedInput):
    up_mw = TenthsField()
    down_mw = TenthsField()


class NewMarketDaySerializer(ClosedInput):
    day = DayField()
    minutes = serializers.IntegerField(min_value=15, max_value=60, help_text="15 or 60.")
    needs = serializers.ListField(
        child=BandNeedSerializer(),
        min_length=1,
        max_length=100,
        help_text="Secondary band: one for each period, or one for them all.",
    )
    min_band_mw = TenthsField(source="min_band_tenths")
    price_cap = EurosField(source="price_cap_cents", required=False, allow_null=True)
    secondary_deadline = InstantField()
    tertiary_deadline = InstantField()
    tertiary_up_mw = TenthsField(source="tertiary_up_tenths", required=False, allow_null=True)
    tertiary_down_mw = TenthsField(source="tertiary_down_tenths", required=False, allow_null=True)

    def validate_minutes(self, minutes: int) -> int:
        if minutes not in (15, 60):
            raise serializers.ValidationError("A period has 15 or 60 minutes.")
        return minutes

    def validate_price_cap(self, cents: int | None) -> int | None:
        if cents is not None and not 0 <= cents <= 10_000_000:
            raise serializers.ValidationError("Give from 0 to 100000 euros.")
        return cents


class RestrictionFlagsSerializer(ClosedInput):
    blocks = serializers.ListField(child=IdField(), max_length=2_000)
    restricted = serializers.BooleanField(default=True, help_text="False lifts the flag.")


class FlaggedSerializer(Output):
    changed = serializers.IntegerField()


class UnitFilters(Filters):
    unit = serializers.CharField(source="unit__code", required=False, max_length=40)
