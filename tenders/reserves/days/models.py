from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from tenders.reserves.rules.periods import market_day, periods_of

MINUTES = {15: _("15 minutes"), 60: _("One hour")}


class MarketDay(models.Model):
    """A day of the secondary band, tertiary reserve and restrictions, from 23:00 to 23:00."""

    day = models.DateField(unique=True)
    minutes = models.PositiveSmallIntegerField(choices=MINUTES)
    min_band_tenths = models.PositiveIntegerField()
    price_cap_cents = models.PositiveIntegerField(null=True, blank=True)
    """Of secondary band, for a MW."""
    tertiary_deadline = models.DateTimeField()
    tertiary_up_tenths = models.PositiveIntegerField(null=True, blank=True)
    tertiary_down_tenths = models.PositiveIntegerField(null=True, blank=True)
    """The reserve to hold. It informs providers, and takes no part in a clearing."""
    opened_at = models.DateTimeField()
    published_at = models.DateTimeField(null=True, blank=True)
    """From then on, every provider sees every offer."""

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(minutes__in=[15, 60]), name="market_day_minutes")
        ]

    def __str__(self) -> str:
        return self.day.isoformat()

    @property
    def span(self) -> Period:
        return market_day(self.day)

    @property
    def periods(self) -> list[Period]:
        return periods_of(self.day, self.minutes)
