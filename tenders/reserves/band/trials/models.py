from datetime import date

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from tenders.reserves.rules.periods import market_day_of
from tenders.reserves.units.models import ReserveUnit


class BandDraw(models.Model):
    """A month's lottery, with all that is needed to replay it."""

    month = models.DateField(unique=True)
    """Its first day."""
    seed = models.CharField(max_length=64)
    units = models.JSONField()
    """The codes that took part."""
    exempt = models.JSONField(default=list, blank=True)
    weights = models.JSONField()
    """Of each of the month's hours, in order."""
    drawn_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"


class BandTest(models.Model):
    """A unit's place and hour in a draw and, if it is tested, the outcome."""

    class Status(models.TextChoices):
        DRAWN = "drawn", _("Drawn, not chosen")
        PLANNED = "planned", _("Chosen for a test")
        NOTIFIED = "notified", _("Notice given")
        PASSED = "passed", _("Passed")
        FAILED = "failed", _("Failed")
        RESCHEDULED = "rescheduled", _("To be drawn again")

    draw = models.ForeignKey(BandDraw, models.PROTECT, related_name="tests")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="band_tests")
    position = models.PositiveIntegerField()
    start = models.IntegerField(db_index=True)
    """The hour's first quarter-hour."""
    is_retest = models.BooleanField(default=False)
    status = models.CharField(max_length=12, choices=Status, default=Status.DRAWN)
    notified_at = models.DateTimeField(null=True, blank=True)
    band_w = models.BigIntegerField(null=True, blank=True)
    programme_w = models.BigIntegerField(null=True, blank=True)
    offered_w = models.BigIntegerField(null=True, blank=True)
    consumed_w = models.BigIntegerField(null=True, blank=True)
    """The hour's means that the verdict rests on. Consumption is positive and loss-adjusted."""
    decided_at = models.DateTimeField(null=True, blank=True)
    note = models.CharField(max_length=500, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draw", "unit"], name="band_test_once")]

    @property
    def span(self) -> Period:
        return Period(self.start, self.start + 4)

    @property
    def day(self) -> date:
        return market_day_of(self.start)


class BandTestComment(models.Model):
    test = models.ForeignKey(BandTest, models.PROTECT, related_name="comments")
    text = models.TextField(max_length=2000)
    made_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
