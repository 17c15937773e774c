from collections import Counter
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from baseline.rules.explanation import (
    DayFate,
    Method,
    NeighbourFate,
    Part,
    Pending,
    ProgrammeChoice,
    Reason,
)
from baseline.rules.programme import Fault
from flex.access.roles import access_of
from flex.api.fields import (
    DayField,
    DecimalField,
    EurosField,
    IdField,
    Input,
    InstantField,
    KiloField,
    MonthField,
    Output,
    PriceField,
    QuarterStartField,
    choice_of,
)
from flex.api.paging import DayFilters
from flex.programmes.rules import Source
from settlement.earnings.availability import DayRow, day_rows
from settlement.explanation.wording import REASONS
from settlement.payments.models import DayResult
from settlement.payments.rules.outcomes import Flag, Loss, Status, Verdict
from tenders.contracts.serializers import PER_MW_HOUR, PER_MWH
from tenders.dispatch.rules import Kind


def _kilos(source: str, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=KiloField(), source=source, **options)


def _texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class HistoryDaySerializer(Output):
    day = DayField()
    fate = choice_of(DayFate)
    values_kw = _kilos("values_w", help_text="The adjustment's quarter-hours come first.")
    outliers = serializers.ListField(
        child=serializers.IntegerField(), help_text="Places in `values_kw`, from 0, left out."
    )


class NeighbourPlantSerializer(Output):
    cpe = serializers.CharField()
    distance_m = serializers.IntegerField()
    fate = choice_of(NeighbourFate)


class ProgrammeUseSerializer(Output):
    source = choice_of(Source)  # type: ignore[assignment]
    received_at = InstantField()
    choice = choice_of(ProgrammeChoice)


class BaselineAdjustmentSerializer(Output):
    measured_kw = _kilos("measured_w")
    reference_kw = _kilos("reference_w")
    value_kw = KiloField(source="value_w", help_text="FA.")


class BaselinePartSerializer(Output):
    method = choice_of(Method)
    cpes = _texts()
    reference_kw = _kilos("reference_w", help_text="VR in each quarter-hour.")
    adjustment = BaselineAdjustmentSerializer(allow_null=True)
    days = HistoryDaySerializer(many=True, help_text="Without those outside a provider's right.")
    programmes = ProgrammeUseSerializer(many=True)
    neighbours_used = serializers.SerializerMethodField()
    neighbours = serializers.SerializerMethodField(help_text="Empty for a provider.")

    def get_neighbours_used(self, part: Part) -> int:
        return Counter(one.fate for one in part.neighbours)[NeighbourFate.USED]

    @extend_schema_field(NeighbourPlantSerializer(many=True))
    def get_neighbours(self, part: Part) -> object:
        shown = part.neighbours if access_of(self.context["request"].user).is_staff else ()
        return NeighbourPlantSerializer(shown, many=True).data


class BaselineSerializer(Output):
    parts = BaselinePartSerializer(many=True)
    adjustment_quarters = serializers.ListField(child=QuarterStartField())


class SettledQuarterSerializer(Output):
    """Baseline and measured power are net import."""

    start = QuarterStartField(source="quarter")
    instructed_kw = KiloField(source="instructed_w")
    baseline_kw = KiloField(source="baseline_w")
    measured_kw = KiloField(source="measured_w")
    target_kwh = KiloField(source="target_wh")
    achieved_kwh = KiloField(source="achieved_wh")
    valued_kwh = KiloField(source="valued_wh")
    estimated = serializers.BooleanField()
    forfeited = serializers.BooleanField()


class LackSerializer(Output):
    cpe = serializers.CharField()
    quarters = serializers.ListField(child=QuarterStartField(), help_text="Those without data.")
    found = serializers.IntegerField(help_text="How many days or neighbours there are.")
    needed = serializers.IntegerField()


class PendingSerializer(Output):
    reason = choice_of(Reason)
    detail = serializers.SerializerMethodField()
    lacks = LackSerializer(many=True)

    def get_detail(self, pending: Pending) -> str:
        return str(REASONS[pending.reason])


class VerdictSerializer(Output):
    verdict = choice_of(Verdict)
    failed = _texts(help_text="The letters of the criteria that failed.")


class _Versioned(Output):
    id = serializers.IntegerField()
    contract = serializers.IntegerField(source="contract_id")
    day = DayField()
    version = serializers.IntegerField()
    current = serializers.BooleanField(source="is_current")


class InstructionResultSerializer(_Versioned):
    instruction = serializers.IntegerField(source="instruction_id")
    code = serializers.CharField(source="outcome.code")
    kind = choice_of(Kind, source="outcome.kind")
    status = choice_of(Status)
    pending = PendingSerializer(source="outcome.pending", allow_null=True)
    set_kwh = KiloField(source="set_wh", help_text="The valued energy.")
    utilisation_price = PriceField(source="outcome.utilisation_price", help_text=PER_MWH)
    eur = EurosField(source="cents", help_text="The payment, without VAT.")
    withheld = serializers.BooleanField(source="outcome.withheld")
    flags = serializers.ListField(child=choice_of(Flag), source="outcome.flags")
    test = VerdictSerializer(source="outcome.qualification", allow_null=True)


class WholeInstructionResultSerializer(InstructionResultSerializer):
    withholding_reason = serializers.SerializerMethodField()
    excluded_assets = _texts(source="outcome.excluded_cpes")
    quarter_hours = SettledQuarterSerializer(source="outcome.quarter_hours", many=True)
    baseline = BaselineSerializer(source="outcome.baseline", allow_null=True)

    def get_withholding_reason(self, result: Any) -> str:
        states = result.instruction.versions.filter(number=result.instruction_version)
        return states.values_list("withholding_reason", flat=True).first() or ""


class ResultFilters(DayFilters):
    contract = IdField(required=False)
    current = serializers.BooleanField(
        source="is_current", default=True, help_text="False for the versions that were replaced."
    )


class InstructionResultFilters(ResultFilters):
    instruction = IdField(required=False)
    status = choice_of(Status, required=False)


class DiscrepancySerializer(Output):
    """Powers are injection, as in a programme."""

    cpe = serializers.CharField()
    start = QuarterStartField(source="quarter")
    fault = choice_of(Fault)
    declared_kw = KiloField(source="declared_w", allow_null=True)
    declared_at = InstantField(allow_null=True)
    reference_kw = KiloField(
        source="reference_w", allow_null=True, help_text="Null outside a provider's right."
    )
    reference_at = InstantField()


class DayResultSerializer(_Versioned):
    flexible_kw = KiloField(source="outcome.flexible_w")
    availability_price = PriceField(source="outcome.availability_price", help_text=PER_MW_HOUR)
    window_quarters = serializers.IntegerField(source="outcome.window_quarters")
    paid_quarters = serializers.IntegerField()
    lost_quarters = serializers.DictField(
        child=serializers.IntegerField(),
        source="outcome.lost_quarters",
        help_text=f"By cause: {', '.join(Loss)}.",
    )
    forfeited = serializers.BooleanField()
    why_forfeited = serializers.SerializerMethodField()
    discrepancies = serializers.SerializerMethodField()

    def _row(self, result: DayResult) -> DayRow:
        return day_rows([result.outcome], self.context["request"].user)[0]

    @extend_schema_field(DiscrepancySerializer(many=True))
    def get_discrepancies(self, result: DayResult) -> object:
        row = self._row(result)
        found = (DiscrepancySerializer(one).data for one in row.outcome.discrepancies)
        return [one if row.shows(one["cpe"]) else {**one, "reference_kw": None} for one in found]

    def get_why_forfeited(self, result: DayResult) -> list[str]:
        causes = self._row(result).discrepancies
        return [f"{cpe}, {times}: {fault}" for cpe, times, fault in causes]


class DayResultFilters(ResultFilters):
    forfeited = serializers.BooleanField(required=False)


class MonthSerializer(Input):
    month = MonthField()


class UnitEarningsSerializer(Output):
    unit = serializers.CharField(source="code")
    availability_hours = DecimalField()
    availability_eur = EurosField(source="availability_cents")
    utilisation_eur = EurosField(source="utilisation_cents")
    total_eur = EurosField(source="cents", help_text="Without VAT.")
    forfeited_days = serializers.ListField(child=DayField())
    pending = serializers.SerializerMethodField(help_text="How many instructions are pending.")

    def get_pending(self, totals: Any) -> int:
        return sum(one.status is Status.PENDING for one in totals.instructions)
