from dataclasses import replace
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from flex.api.fields import CpeField, IdField, Input, KiloField, Output, PowerField, choice_of
from flex.api.paging import Filters
from flex.assets.descriptions import MAX_NAME_LENGTH, Description, tidy_name
from flex.assets.models import Asset
from flex.assets.plans import Plan
from flex.assets.rules import Direction, Technology, Voltage

STANDINGS = ("waiting", "confirmed", "refused", "ended", "retired", "none")


class AssetSerializer(Output):
    id = serializers.IntegerField()
    provider = serializers.IntegerField(source="provider_id", allow_null=True)
    name = serializers.CharField(allow_blank=True)
    cpe = serializers.CharField(allow_blank=True, help_text="Only a planned asset may lack one.")
    expected_cpe = serializers.CharField(
        allow_blank=True, help_text="What a planned asset stated, until staff confirm it."
    )
    technology = choice_of(Technology)
    installed_kw = KiloField(source="installed_w")
    flexible_kw = KiloField(source="flexible_w")
    directions = serializers.SerializerMethodField()
    voltage = choice_of(Voltage, allow_blank=True)
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    wholesale_programme = serializers.BooleanField()
    market_unit = serializers.CharField(allow_blank=True)
    provides_flexibility = serializers.BooleanField()
    planned = serializers.BooleanField()
    plan = choice_of(Plan, allow_blank=True)
    standing = choice_of(STANDINGS, help_text="Where its provider's right to the CPE stands.")

    @extend_schema_field(serializers.ListField(child=choice_of(Direction)))
    def get_directions(self, asset: Asset) -> list[str]:
        offered = {Direction.UP.value: asset.offers_up, Direction.DOWN.value: asset.offers_down}
        return [direction for direction, is_offered in offered.items() if is_offered]


class AssetFilters(Filters):
    cpe = CpeField(required=False)
    provider = IdField(required=False)
    technology = choice_of(Technology, required=False)
    wholesale_programme = serializers.BooleanField(required=False)
    planned = serializers.BooleanField(required=False)
    standing = choice_of(STANDINGS, required=False)


class NewAssetSerializer(Input):
    name = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NAME_LENGTH)
    cpe = CpeField(required=False, allow_null=True, help_text="Only a planned asset may lack one.")
    technology = choice_of(Technology)
    installed_kw = PowerField(source="installed_w")
    flexible_kw = PowerField(source="flexible_w")
    directions = serializers.ListField(child=choice_of(Direction), min_length=1, max_length=2)
    voltage = choice_of(Voltage)
    latitude = serializers.FloatField(min_value=-90, max_value=90)
    longitude = serializers.FloatField(min_value=-180, max_value=180)
    planned = serializers.BooleanField(required=False)
    plan = choice_of(Plan, required=False, allow_blank=True)
    wholesale_programme = serializers.BooleanField(required=False)
    market_unit = serializers.CharField(required=False, allow_blank=True, max_length=40)


class AssetChangeSerializer(NewAssetSerializer):
    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for field in fields.values():
            field.required = False
        return fields


class ConnectionSerializer(Input):
    cpe = CpeField()


def described(before: Description, body: dict[str, Any]) -> Description:
    """Return a description with the values of a valid body."""
    values = dict(body)
    if directions := values.pop("directions", None):
        values["offers_up"] = Direction.UP in directions
        values["offers_down"] = Direction.DOWN in directions
    after = replace(before, **values)
    return replace(after, name=tidy_name(after.name), cpe=after.cpe or "").tidied()
