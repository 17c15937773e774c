"""What clients send: the parameters of a search, and a report."""

from typing import Any

from rest_framework import serializers

from flex.api.fields import Input
from tenders.dispatch.openadr.dialects import TARGET_TYPE
from tenders.dispatch.openadr.objects import ACK

PAGE = 50
MOST_TARGETS = 200
MOST_PARTS = 100
"""Resources in a report, intervals in a resource, and payloads in an interval."""
_INT32 = 2**31 - 1


def _name(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=128, **options)


def _names() -> serializers.ListField:
    return serializers.ListField(child=_name(), max_length=MOST_TARGETS, required=False)


def _parts(part: Input) -> serializers.ListField:
    return serializers.ListField(child=part, max_length=MOST_PARTS)


class Search(Input):
    """The parameters of both versions. It adds `units`, the codes sought, if any are."""

    skip = serializers.IntegerField(min_value=0, max_value=_INT32, default=0)
    limit = serializers.IntegerField(min_value=0, max_value=PAGE, default=PAGE)
    programID = _name(required=False)
    eventID = _name(required=False)
    clientName = _name(required=False)
    active = serializers.BooleanField(default=False)
    targets = _names()
    targetType = _name(required=False)
    targetValues = _names()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("targetType" in attrs) != ("targetValues" in attrs):
            text = "Give targetType and targetValues together."
            raise serializers.ValidationError({"targetType": [text]})
        if "targetType" in attrs:
            of_units = attrs["targetType"] in (TARGET_TYPE, "PROGRAM_NAME")
            return attrs | {"units": attrs["targetValues"] if of_units else []}
        return attrs | {"units": attrs.get("targets")}


class _Payload(Input):
    type = _name()
    values = serializers.ListField()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["type"] == ACK and [type(value) for value in attrs["values"]] != [bool]:
            text = "An ACK is [true] to accept, or [false] to decline."
            raise serializers.ValidationError({"values": [text]})
        return attrs


class _Interval(Input):
    id = serializers.IntegerField(min_value=-_INT32 - 1, max_value=_INT32)
    payloads = _parts(_Payload())

    def validate_payloads(self, payloads: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [payload for payload in payloads if payload["type"] == ACK]


class _Resource(Input):
    resourceName = _name()
    intervals = _parts(_Interval())


class ReportInput(Input):
    """It keeps only the ACK payloads, and adds `accept`, which they must agree on."""

    programID = _name(required=False, allow_null=True)
    eventID = _name()
    clientName = _name()
    reportName = serializers.CharField(
        max_length=255, required=False, allow_null=True, allow_blank=True
    )
    resources = _parts(_Resource())

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        answers = {
            payload["values"][0]
            for resource in attrs["resources"]
            for interval in resource["intervals"]
            for payload in interval["payloads"]
        }
        if not answers:
            text = "A report needs a payload of type ACK. No other type is taken."
            raise serializers.ValidationError({"resources": [text]})
        if len(answers) > 1:
            text = "The ACK payloads disagree. An event is accepted or declined as a whole."
            raise serializers.ValidationError({"resources": [text]})
        return attrs | {"accept": answers.pop()}
