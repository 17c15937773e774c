from django.db import models

from tenders.reserves.days.models import MarketDay
from tenders.reserves.tertiary.models import TertiaryBlock


class DutyDay(models.Model):
    """A market day's default prices, fixed when its missing offers were created."""

    market_day = models.OneToOneField(MarketDay, models.PROTECT, related_name="duty")
    default_cents = models.JSONField()
    """For each of the day's hours in order, or null where the day before had no upward block."""
    fixed_at = models.DateTimeField()


class DefaultBlock(models.Model):
    """Marks a tertiary block that was created for a unit, and not sent by it."""

    duty = models.ForeignKey(DutyDay, models.PROTECT, related_name="blocks")
    block = models.OneToOneField(TertiaryBlock, models.PROTECT, related_name="by_default")
