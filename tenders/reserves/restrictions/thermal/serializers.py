from rest_framework import serializers

from flex.api.fields import (
    ClosedInput,
    EurosField,
    InstantField,
    Output,
    QuarterField,
    QuarterStartField,
    choice_of,
)
from flex.api.paging import Filters
from tenders.reserves.days.serializers import MegaField, TenthsField, UnitFilters, by_day
from tenders.reserves.restrictions.models import ThermalOrder
from tenders.reserves.restrictions.thermal.orders import STAGES


class StartTermsSerializer(ClosedInput):
    fixed_eur = EurosField(source="fixed_cents")
    variable_price = EurosField(source="variable_cents", help_text="€/MWh.")
    synchronise_minutes = serializers.IntegerField(min_value=0, max_value=1440)
    to_minimum_minutes = serializers.IntegerField(min_value=0, max_value=1440)


class NewStartOfferSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    first = StartTermsSerializer()
    later = StartTermsSerializer()


class StartOfferSerializer(Output):
    id = serializers.IntegerField()
    market_day = serializers.IntegerField(source="market_day_id")
    unit = serializers.CharField(source="unit.code")
    first = StartTermsSerializer()
    later = StartTermsSerializer()
    submitted_at = InstantField()


class NewStartWindowSerializer(ClosedInput):
    opens_at = InstantField()
    closes_at = InstantField()


class StartWindowSerializer(Output):
    id = serializers.IntegerField()
    market_day = serializers.IntegerField(source="market_day_id")
    opens_at = InstantField()
    closes_at = InstantField()


class NewThermalRunSerializer(ClosedInput):
    unit = serializers.CharField(max_length=40, help_text="The unit's code.")
    kind = choice_of(ThermalOrder.Kind.values)
    stage = choice_of(STAGES)
    start = QuarterField(source="starts_at", help_text="At this power from then, after any ramp.")
    end = QuarterField(source="ends_at")
    mw = TenthsField(source="tenths")
    grounds = serializers.CharField(max_length=200)


class ThermalRunSerializer(Output):
    id = serializers.IntegerField()
    market_day = serializers.IntegerField(source="market_day_id")
    unit = serializers.CharField(source="unit.code")
    kind = choice_of(ThermalOrder.Kind.values)
    stage = choice_of(STAGES)
    start = QuarterStartField()
    end = QuarterStartField()
    mw = TenthsField(source="tenths")
    programmed_from = QuarterStartField(source="programmed.start")
    added_mw = serializers.ListField(
        source="added_w", child=MegaField(), help_text="By quarter-hour, from `programmed_from`."
    )
    terms = StartTermsSerializer(allow_null=True)
    tags = serializers.SerializerMethodField()
    grounds = serializers.CharField()
    ordered_at = InstantField()
    synchronised = serializers.BooleanField(allow_null=True)
    cancelled_at = InstantField(allow_null=True)

    def get_tags(self, order: ThermalOrder) -> list[str]:
        return [] if order.cancelled_at else sorted(order.tags)


class SynchronisationSerializer(ClosedInput):
    synchronised = serializers.BooleanField()


class ThermalFilters(UnitFilters):
    day = by_day("market_day__day")


class StartWindowFilters(Filters):
    day = by_day("market_day__day")
