"""Tenths are of a MW, prices are for a MW and an hour, and days are market days."""

from datetime import datetime

from django.conf import settings
from django.db import models
from django.db.models import F, Q

from flex.calendar.rules import Days
from tenders.reserves.units.models import ReserveUnit


class BandAuction(models.Model):
    name = models.CharField(max_length=100, unique=True)
    called_at = models.DateTimeField()
    deadline = models.DateTimeField()
    cleared_at = models.DateTimeField(null=True, blank=True)
    cancelled_at = models.DateTimeField(null=True, blank=True)
    cancelled_because = models.CharField(max_length=500, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(called_at__lt=F("deadline")), name="band_auction_takes_offers"
            ),
            models.CheckConstraint(
                condition=Q(cleared_at=None) | Q(cancelled_at=None), name="band_auction_ends_once"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def is_open(self, now: datetime) -> bool:
        return now < self.deadline and not (self.cleared_at or self.cancelled_at)


class BandPeriod(models.Model):
    """A delivery period, which clears by itself. Its result is written once."""

    auction = models.ForeignKey(BandAuction, models.PROTECT, related_name="periods")
    number = models.PositiveSmallIntegerField()
    first_day = models.DateField()
    last_day = models.DateField()
    need_tenths = models.PositiveIntegerField()
    reserve_cents = models.PositiveIntegerField()
    repeats = models.ForeignKey("self", models.PROTECT, null=True, related_name="repeated_by")
    """The earlier period whose shortfall this one buys."""
    price_cents = models.PositiveIntegerField(null=True)
    awarded_tenths = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["auction_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["auction", "number"], name="band_period_once"),
            models.CheckConstraint(
                condition=Q(first_day__lte=F("last_day"), need_tenths__gt=0),
                name="band_period_has_size",
            ),
        ]

    @property
    def days(self) -> Days:
        return Days(self.first_day, self.last_day)


class BandOffer(models.Model):
    """A unit's blocks for one delivery period. A later offer supersedes it, valid or not."""

    period = models.ForeignKey(BandPeriod, models.PROTECT, related_name="offers")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="band_offers")
    submitted_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    replaced_at = models.DateTimeField(null=True, blank=True)
    """When it was superseded or withdrawn."""
    max_tenths = models.PositiveIntegerField()
    """The limit that it was last judged against: Pof, less the band that the unit holds."""
    reason = models.CharField(max_length=20, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["period", "unit"],
                condition=Q(replaced_at__isnull=True),
                name="one_standing_band_offer",
            )
        ]


class BandBlock(models.Model):
    """A block as it was sent, valid or not. Ties go by id."""

    offer = models.ForeignKey(BandOffer, models.PROTECT, related_name="blocks")
    mw = models.DecimalField(max_digits=12, decimal_places=6)
    price = models.DecimalField(max_digits=12, decimal_places=6)
    reason = models.CharField(max_length=20, blank=True)
    awarded_tenths = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["pk"]
