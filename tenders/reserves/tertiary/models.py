"""`start` and `end` are quarter-hours' numbers, and tenths are of a MW."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from flex.assets.rules import Direction
from flex.calendar.rules import Period
from tenders.reserves.days.models import MarketDay
from tenders.reserves.rules.periods import period_number
from tenders.reserves.units.models import ReserveUnit

DIRECTIONS = {Direction.UP.value: _("Upward"), Direction.DOWN.value: _("Downward")}


class TertiaryOffer(models.Model):
    """A unit's blocks for a day. An update replaces those of the periods that are still open."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="tertiary_offers")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="tertiary_offers")
    update = models.PositiveSmallIntegerField()
    """0 for the first offer."""
    submitted_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market_day", "unit", "update"], name="tertiary_update_once"
            )
        ]


class TertiaryBlock(models.Model):
    """A block as it was sent, valid or not. Ties go by id."""

    offer = models.ForeignKey(TertiaryOffer, models.PROTECT, related_name="blocks")
    start = models.IntegerField(db_index=True)
    end = models.IntegerField()
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    mw = models.DecimalField(max_digits=12, decimal_places=6)
    price = models.DecimalField(max_digits=12, decimal_places=6)
    indivisible = models.BooleanField(default=False)
    reason = models.CharField(max_length=20, blank=True)
    """Why it was refused on receipt."""
    restricted = models.BooleanField(default=False)
    replaced = models.BooleanField(default=False)

    @property
    def span(self) -> Period:
        return Period(self.start, self.end)

    @property
    def number(self) -> int:
        return period_number(self.start, 15 * (self.end - self.start))


class SetAside(models.Model):
    """Reserve that a restriction uses. The unit's dearest blocks go to it, and set no price."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    start = models.IntegerField(db_index=True)
    end = models.IntegerField()
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    tenths = models.PositiveIntegerField()


class TertiaryActivation(models.Model):
    """A change in the system's need, for some minutes. It adds to those that are running."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="activations")
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    need_tenths = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    minutes = models.PositiveSmallIntegerField()
    key = models.UUIDField(unique=True)
    """Makes one activation of a request that is sent twice."""
    ordered_at = models.DateTimeField()
    warnings = models.JSONField(default=list, blank=True)
    """Thermal units that it starts or stops too soon: unit, state left, and least hours."""

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(need_tenths__gt=0, minutes__gte=1, minutes__lte=60),
                name="tertiary_activation_has_size",
            )
        ]

    @property
    def ends_at(self) -> datetime:
        return self.starts_at + timedelta(minutes=self.minutes)


class TertiaryClearing(models.Model):
    """A stretch of an activation, within one period, in which no other one starts or ends."""

    activation = models.ForeignKey(TertiaryActivation, models.PROTECT, related_name="clearings")
    start = models.IntegerField(db_index=True)
    end = models.IntegerField()
    """The period that holds it."""
    starts_at = models.DateTimeField()
    minutes = models.PositiveSmallIntegerField()
    released_tenths = models.PositiveIntegerField()
    awarded_tenths = models.PositiveIntegerField()
    shortfall_tenths = models.PositiveIntegerField()
    price_cents = models.BigIntegerField(null=True)
    day_ahead_cents = models.BigIntegerField(null=True)
    curve = models.JSONField()
    """What was on offer, in merit order: tenths, and cents or null for an automatic block."""

    @property
    def ends_at(self) -> datetime:
        return self.starts_at + timedelta(minutes=self.minutes)


class TertiaryAward(models.Model):
    """Reserve taken from one block or, with a negative size, given back to it."""

    clearing = models.ForeignKey(TertiaryClearing, models.PROTECT, related_name="awards")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="tertiary_awards")
    block = models.ForeignKey(TertiaryBlock, models.PROTECT, null=True, related_name="awards")
    """None for an automatic block."""
    releases = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    """The award that this one undoes, whose direction and price it has."""
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    tenths = models.IntegerField()
    wh = models.BigIntegerField()
    """In its direction, so negative only for a release."""
    price_cents = models.BigIntegerField()
    """The marginal price, or the day-ahead one for an automatic block."""
    cents = models.BigIntegerField()
    """Paid to the provider if positive."""

    @property
    def injected_wh(self) -> int:
        return self.wh if self.direction == Direction.UP else -self.wh
