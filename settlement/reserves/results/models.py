"""Days are market days. Of a result only `is_current` ever changes: a new outcome is a new row."""

from functools import cached_property

from django.db import models
from django.db.models import Q

from flex.calendar.rules import Period
from flex.providers.models import Provider
from settlement.reserves.results import packing
from settlement.reserves.rules.items import Balance, Item
from tenders.reserves.rules.periods import market_day
from tenders.reserves.units.models import ReserveUnit


class ReserveResult(models.Model):
    day = models.DateField()
    minutes = models.PositiveSmallIntegerField()
    version = models.PositiveIntegerField()
    is_current = models.BooleanField(default=True)
    settled_at = models.DateTimeField()
    packed = models.BinaryField()
    """The whole outcome. The other columns repeat parts of it, for queries."""

    class Meta:
        abstract = True

    def span_of(self, period: int) -> Period:
        step = self.minutes // 15
        start = market_day(self.day).start + (period - 1) * step
        return Period(start, start + step)


class UnitDay(ReserveResult):
    """A version of all the items of one unit on one day."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, db_index=False, related_name="+")
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="+")
    """The unit's agent when the day was first settled."""
    cents = models.BigIntegerField()
    """The sum of the items that are not pending."""
    totals = models.JSONField()
    """The same, by heading."""
    pending = models.PositiveIntegerField()
    """How many items are pending."""
    estimated = models.BooleanField()

    class Meta:
        indexes = [
            models.Index(fields=["day"], condition=Q(is_current=True), name="unit_day_by_day")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["unit", "day", "version"], name="unit_day_version_once"
            ),
            models.UniqueConstraint(
                fields=["unit", "day"], condition=Q(is_current=True), name="one_current_unit_day"
            ),
        ]

    @cached_property
    def items(self) -> list[Item]:
        return packing.unpack_items(self.packed)

    def item(self, key: str) -> Item | None:
        return next((item for item in self.items if item.key == key), None)


class DayLedger(ReserveResult):
    """A version of the ledgers of a day's periods. Only staff see it."""

    rounding_cents = models.BigIntegerField()
    """The transmission operator's line, over the periods that are closed."""
    pending = models.PositiveSmallIntegerField()
    """How many periods are not closed."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["day", "version"], name="day_ledger_version_once"),
            models.UniqueConstraint(
                fields=["day"], condition=Q(is_current=True), name="one_current_day_ledger"
            ),
        ]

    @cached_property
    def balances(self) -> list[Balance]:
        return packing.unpack_balances(self.packed)


class DayProgress(models.Model):
    """What a day was last settled from. A run locks this row while it works on the day."""

    day = models.DateField(primary_key=True)
    digest = models.CharField(max_length=64, blank=True)
    """Of the day's inputs. Blank has the next run work the day out again."""
    error = models.TextField(blank=True)
    """Why the last try failed. The earlier results stand, and the next run tries again."""
