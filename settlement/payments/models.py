from functools import cached_property
from typing import TYPE_CHECKING, TypeVar, cast

from django.db import models
from django.db.models import Q
from django.utils.functional import SimpleLazyObject

from settlement.payments.rules.outcomes import DayOutcome, InstructionOutcome
from settlement.runs.models import Run
from tenders.contracts.models import Contract
from tenders.dispatch.models import Instruction

if TYPE_CHECKING:
    from pydantic import TypeAdapter

T = TypeVar("T")


def json_of(kind: type[T]) -> "TypeAdapter[T]":
    """Return a dataclass's JSON codec, built on first use so that commands start sooner."""

    def build() -> "TypeAdapter[T]":
        from pydantic import TypeAdapter

        return TypeAdapter(kind)

    return cast("TypeAdapter[T]", SimpleLazyObject(build))


INSTRUCTION_JSON = json_of(InstructionOutcome)
DAY_JSON = json_of(DayOutcome)


class Result(models.Model):
    """A version of a result. Only `is_current` ever changes: a new outcome is a new row."""

    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="+")
    day = models.DateField()
    version = models.PositiveIntegerField()
    is_current = models.BooleanField(default=True)
    run = models.ForeignKey(Run, models.PROTECT)
    explanation = models.TextField()
    """The whole outcome, as JSON. The other columns repeat parts of it, for queries."""

    class Meta:
        abstract = True


class InstructionResult(Result):
    instruction = models.ForeignKey(
        Instruction, models.PROTECT, db_index=False, related_name="results"
    )
    instruction_version = models.PositiveIntegerField()
    status = models.CharField(max_length=10)
    reason = models.CharField(max_length=20, blank=True)
    set_wh = models.BigIntegerField()
    cents = models.BigIntegerField()
    target_wh = models.BigIntegerField()
    delivered_wh = models.BigIntegerField()
    """Net of any move in the wrong direction."""
    delay_quarters = models.PositiveIntegerField(null=True, blank=True)
    """How many quarter-hours passed before delivery reached the band. Empty if it never did."""
    flags = models.CharField(max_length=200, blank=True)
    """Sorted, with spaces between."""
    verdict = models.CharField(max_length=12, blank=True)
    reads_from = models.DateField()
    """The earliest day whose data it depends on."""

    class Meta:
        default_related_name = "instruction_results"
        indexes = [
            models.Index(fields=["contract", "day"], name="result_by_unit"),
            models.Index(fields=["day"], condition=Q(is_current=True), name="result_by_day"),
            models.Index(
                fields=["contract"],
                condition=Q(is_current=True, status="pending"),
                name="result_pending",
            ),
            models.Index(
                fields=["day"],
                condition=Q(is_current=True, status="pending"),
                name="result_pending_by_day",
            ),
            models.Index(fields=["day"], condition=~Q(flags=""), name="result_flagged"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["instruction", "version"], name="result_version_once"),
            models.UniqueConstraint(
                fields=["instruction"], condition=Q(is_current=True), name="one_current_result"
            ),
        ]

    @cached_property
    def outcome(self) -> InstructionOutcome:
        return INSTRUCTION_JSON.validate_json(self.explanation)


class DayResult(Result):
    """A unit's availability on a day. A day with no window and no discrepancy needs no row."""

    window_quarters = models.PositiveSmallIntegerField()
    """Without those for which a Dynamic unit had no notice, and so owed nothing."""
    paid_quarters = models.PositiveSmallIntegerField()
    flexible_w = models.BigIntegerField()
    price_millionths = models.BigIntegerField()
    """The availability price, in millionths of a €/MW/h."""
    forfeited = models.BooleanField()

    class Meta:
        default_related_name = "day_results"
        indexes = [
            models.Index(fields=["day"], condition=Q(is_current=True), name="day_result_by_day")
        ]
        constraints = [
            models.UniqueConstraint(fields=["contract", "day", "version"], name="day_version_once"),
            models.UniqueConstraint(
                fields=["contract", "day"], condition=Q(is_current=True), name="one_current_day"
            ),
        ]

    @cached_property
    def outcome(self) -> DayOutcome:
        return DAY_JSON.validate_json(self.explanation)
