"""Dispatch in the API. What webhooks also carry is built by `payloads`, and described here."""

from typing import Any

from rest_framework import serializers

from flex.api.fields import (
    ClosedInput,
    DayField,
    IdField,
    InstantField,
    KiloField,
    Output,
    PowerField,
    QuarterField,
    choice_of,
)
from flex.api.paging import Filters, SpanFilters
from flex.assets.rules import Direction
from tenders.dispatch import payloads
from tenders.dispatch.forms import MOST_CHARACTERS
from tenders.dispatch.models import AvailabilityNotice, Instruction, Unavailability
from tenders.dispatch.queries import late_days
from tenders.dispatch.rules import Kind, Status


class _OnUnit(Output):
    id = serializers.IntegerField()
    contract = serializers.IntegerField()
    unit = serializers.CharField()
    start = InstantField()
    end = InstantField()


class StepSerializer(Output):
    start = InstantField()
    end = InstantField()
    power_kw = KiloField()


class InstructionSerializer(_OnUnit):
    code = serializers.CharField()
    version = serializers.IntegerField()
    kind = choice_of(Kind)
    status = choice_of(Status)
    direction = choice_of(Direction, help_text="Up is less net import, and down is more.")
    issued_at = InstantField()
    power_kw = KiloField(help_text="The power first instructed. `steps` has what is asked now.")
    steps = StepSerializer(many=True)
    acknowledged_at = InstantField(allow_null=True)
    declined = serializers.BooleanField()
    cancelled = serializers.BooleanField()

    def to_representation(self, instruction: Instruction) -> dict[str, Any]:
        return payloads.instruction_payload(instruction, self.context["now"])


class UnitSpanFilters(SpanFilters):
    contract = IdField(required=False)


class InstructionFilters(UnitSpanFilters):
    status = choice_of(Status, source="stage", required=False)
    kind = choice_of(Kind, required=False)
    zone = IdField(source="contract__zone", required=False)


class InstructionVersionSerializer(Output):
    id = serializers.IntegerField()
    instruction = serializers.IntegerField(source="instruction_id")
    version = serializers.IntegerField(source="number")
    cause = serializers.CharField(help_text="Such as `issued`, `accepted`, `amended` or `ceased`.")
    note = serializers.CharField(allow_blank=True)
    recorded_at = InstantField()
    start = InstantField()
    end = InstantField()


class InstructionVersionFilters(Filters):
    instruction = IdField(required=False)


class NewInstructionSerializer(ClosedInput):
    contract = IdField()
    start = QuarterField()
    end = QuarterField()
    power_kw = PowerField()


class ReasonSerializer(ClosedInput):
    reason = serializers.CharField(required=False, allow_blank=True, max_length=MOST_CHARACTERS)


class AnswerSerializer(ReasonSerializer):
    version = serializers.IntegerField(
        source="seen_version",
        required=False,
        min_value=1,
        max_value=2**31 - 1,
        help_text="The version that you read. If it was amended since, the answer is refused.",
    )


class AmendmentSerializer(ReasonSerializer):
    start = QuarterField(required=False)
    end = QuarterField(required=False)
    power_kw = PowerField(source="power_w", required=False)
    power_from = QuarterField(required=False, help_text="By default, all that is still ahead.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "power_from" in attrs and "power_w" not in attrs:
            raise serializers.ValidationError(
                {"power_kw": "Give the power that applies from then."}
            )
        if not attrs.keys() - {"reason"}:
            raise serializers.ValidationError("Give a new `start`, `end` or `power_kw`.")
        return attrs


class CessationSerializer(ReasonSerializer):
    end = QuarterField(source="at", required=False, help_text="By default, the next quarter-hour.")


class AvailabilityNoticeSerializer(_OnUnit):
    issued_at = InstantField()

    def to_representation(self, notice: AvailabilityNotice) -> dict[str, Any]:
        return payloads.notice_payload(notice)


class WholeAvailabilityNoticeSerializer(AvailabilityNoticeSerializer):
    late_days = serializers.ListField(child=DayField(), help_text="Told too late to be paid.")

    def to_representation(self, notice: AvailabilityNotice) -> dict[str, Any]:
        late = [day.isoformat() for day in late_days(notice)]
        return super().to_representation(notice) | {"late_days": late}


class NewAvailabilityNoticeSerializer(ClosedInput):
    contract = IdField()
    start = QuarterField()
    end = QuarterField()


class UnavailabilitySerializer(_OnUnit):
    reason = serializers.CharField(allow_blank=True)
    declared = serializers.BooleanField(help_text="By the provider, and not by the operator.")
    withdrawn = serializers.BooleanField()

    def to_representation(self, span: Unavailability) -> dict[str, Any]:
        return payloads.unavailability_payload(span)


class NewUnavailabilitySerializer(ClosedInput):
    contract = IdField()
    start = InstantField()
    end = InstantField()
    reason = serializers.CharField(max_length=MOST_CHARACTERS)


class WithdrawalSerializer(ClosedInput):
    in_error = serializers.BooleanField(
        default=False, help_text="For the operator: also undo the time that is past."
    )
