from typing import Any

import numpy as np
from rest_framework import serializers

from flex.api.fields import (
    ClosedInput,
    CpeField,
    DayField,
    Input,
    InstantField,
    KiloField,
    Output,
    QuarterField,
    QuarterStartField,
    choice_of,
)
from flex.api.paging import DayFilters
from flex.calendar.rules import Period, quarter_at
from flex.files.dates import DATE_ORDERS
from flex.files.numbers import MARKS
from flex.metering.forms import MAX_UPLOAD_MEGABYTES
from flex.metering.models import MeterDay
from flex.metering.packing import DayGrid, Packed
from flex.metering.queued.models import QueuedFile
from flex.metering.reading.reader import LABELS
from flex.metering.series import MISSING, Series
from flex.numbers import MAX_WATTS

MOST_VALUES = 36_000
_NET = "The mean of each quarter-hour from `start`: import minus export. Null where none was read."
_REACTIVE = "Likewise: inductive minus capacitive."


class MeterDaySerializer(Output):
    id = serializers.IntegerField(help_text="A day gets a new one whenever its readings change.")
    cpe = CpeField()
    day = DayField()
    start = QuarterStartField()
    net_kw = serializers.ListField(child=KiloField(allow_null=True), help_text=_NET)
    reactive_kvar = serializers.ListField(child=KiloField(allow_null=True), help_text=_REACTIVE)
    estimated = serializers.ListField(child=serializers.BooleanField())

    def to_representation(self, row: MeterDay) -> dict[str, Any]:
        period, grid = Period.of_day(row.day), DayGrid.empty(1)
        grid.unpack(0, Packed._make((row.net_w, row.reactive_var, row.estimated)))
        net, reactive, estimated = (
            column[0, : len(period)].tolist()
            for column in (grid.net_w, grid.reactive_var, grid.estimated)
        )
        day = {"id": row.pk, "cpe": row.meter.cpe, "day": row.day, "start": period.start}
        values = {"net_kw": _known(net), "reactive_kvar": _known(reactive), "estimated": estimated}
        return super().to_representation(day | values)


def _known(values: list[int]) -> list[int | None]:
    return [None if value == MISSING else value for value in values]


class MeterDayFilters(DayFilters):
    cpe = CpeField(source="meter__cpe", required=False)


class _ReadingField(KiloField):
    def to_internal_value(self, data: Any) -> int:
        if abs(watts := super().to_internal_value(data)) > MAX_WATTS:
            raise serializers.ValidationError(f"A reading is at most {MAX_WATTS // 1000} kW.")
        return watts


def _readings(**options: Any) -> serializers.ListField:
    child = _ReadingField(allow_null=True)
    return serializers.ListField(child=child, min_length=1, max_length=MOST_VALUES, **options)


class NewReadingsSerializer(ClosedInput):
    cpe = CpeField()
    start = QuarterField(help_text="When the first quarter-hour starts.")
    net_kw = _readings(help_text=_NET)
    reactive_kvar = _readings(required=False, help_text=_REACTIVE)
    estimated = serializers.BooleanField(default=False, help_text="Whether all are estimates.")

    def validate(self, attrs: dict[str, Any]) -> Series:
        net = _array(attrs["net_kw"])
        reactive = _array(attrs.get("reactive_kvar", [None] * len(net)))
        read = net != MISSING
        if len(reactive) != len(net) or (reactive[~read] != MISSING).any():
            text = "Give as many values as `net_kw` has, and null wherever it has null."
            raise serializers.ValidationError({"reactive_kvar": text})
        if not read.any():
            raise serializers.ValidationError({"net_kw": "Every value is null."})
        quarters = quarter_at(attrs["start"]) + np.flatnonzero(read)
        if quarters[-1] > quarter_at(self.context["now"]):
            text = "Counted from here, some readings are of quarter-hours that have not begun."
            raise serializers.ValidationError({"start": text})
        estimated = np.full(len(quarters), attrs["estimated"])
        return Series(attrs["cpe"], quarters, net[read], reactive[read], estimated)


def _array(values: list[int | None]) -> Any:
    return np.array([MISSING if value is None else value for value in values], np.int32)


class ImportOutcomeSerializer(Output):
    new = serializers.IntegerField()
    corrected = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    estimates_ignored = serializers.IntegerField(help_text="A measured value was already held.")


class MeterFileSerializer(Input):
    file = serializers.FileField(max_length=255)
    cpe = CpeField(required=False, help_text="For a file that does not name its meter.")
    labels = choice_of(LABELS, required=False, help_text="What of its quarter-hour a time marks.")
    decimal = choice_of(MARKS, required=False)
    dates = choice_of(DATE_ORDERS, required=False)

    def validate_file(self, file: Any) -> Any:
        if file.size > MAX_UPLOAD_MEGABYTES * 1_000_000:
            raise serializers.ValidationError(f"It is over {MAX_UPLOAD_MEGABYTES} MB. Split it.")
        return file


class ImportErrorSerializer(Output):
    code = serializers.CharField()
    field = serializers.CharField(help_text="`file`, or the field that settles a doubt.")
    detail = serializers.CharField()


class ImportJobSerializer(Output):
    id = serializers.IntegerField()
    status = choice_of(QueuedFile.Status)
    file_name = serializers.CharField(source="name")
    received_at = InstantField()
    outcome = ImportOutcomeSerializer(allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField())
    error = ImportErrorSerializer(allow_null=True)
