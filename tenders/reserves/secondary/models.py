"""`start` and `end` are quarter-hours' numbers, and tenths are of a MW."""

from datetime import datetime

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Period
from tenders.reserves.days.models import MarketDay
from tenders.reserves.rules.periods import period_number
from tenders.reserves.units.models import ReserveUnit


class SecondaryRound(models.Model):
    """One auction of secondary band: the day's own, or an additional one."""

    class Kind(models.TextChoices):
        DAILY = "daily", _("Daily auction")
        ADDITIONAL = "additional", _("Additional auction")

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="rounds")
    kind = models.CharField(max_length=10, choices=Kind)
    opens_at = models.DateTimeField()
    deadline = models.DateTimeField()
    cleared_at = models.DateTimeField(null=True, blank=True)
    terms = models.JSONField(default=dict, blank=True)
    """The tolerances and the units' limits that it was cleared with."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market_day"], condition=Q(kind="daily"), name="one_daily_secondary_round"
            ),
            models.CheckConstraint(
                condition=Q(opens_at__lt=F("deadline")), name="secondary_round_takes_offers"
            ),
        ]

    def state(self, now: datetime) -> str:
        if self.cleared_at:
            return "cleared"
        return "announced" if now < self.opens_at else "open" if now < self.deadline else "closed"


class SecondaryPeriod(models.Model):
    """A round's need in one period. Its result is written once, when the round clears."""

    round = models.ForeignKey(
        SecondaryRound, models.PROTECT, db_index=False, related_name="periods"
    )
    start = models.IntegerField(db_index=True)
    end = models.IntegerField()
    need_up_tenths = models.PositiveIntegerField()
    need_down_tenths = models.PositiveIntegerField()
    is_met = models.BooleanField(null=True)
    price_cents = models.BigIntegerField(null=True)
    up_tenths = models.PositiveIntegerField(null=True)
    down_tenths = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["round", "start"], name="secondary_period_once"),
            models.CheckConstraint(
                condition=Q(need_up_tenths__gt=0, need_down_tenths__gt=0),
                name="secondary_period_has_needs",
            ),
        ]

    @property
    def span(self) -> Period:
        return Period(self.start, self.end)

    @property
    def number(self) -> int:
        return period_number(self.start, 15 * (self.end - self.start))


class SecondaryOffer(models.Model):
    """All of a unit's blocks for a round. A later offer replaces it whole."""

    round = models.ForeignKey(SecondaryRound, models.PROTECT, related_name="offers")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="secondary_offers")
    submitted_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    replaced_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["round", "unit"],
                condition=Q(replaced_at__isnull=True),
                name="one_standing_secondary_offer",
            )
        ]


class SecondaryBlock(models.Model):
    """A block as it was sent, valid or not. Ties go by id."""

    offer = models.ForeignKey(SecondaryOffer, models.PROTECT, related_name="blocks")
    period = models.ForeignKey(SecondaryPeriod, models.PROTECT, related_name="blocks")
    up_mw = models.DecimalField(max_digits=12, decimal_places=6)
    down_mw = models.DecimalField(max_digits=12, decimal_places=6)
    price = models.DecimalField(max_digits=12, decimal_places=6)
    reason = models.CharField(max_length=20, blank=True)
    """Why it stands refused. Its outcome has the final verdict."""
    restricted = models.BooleanField(default=False)


class SecondaryOutcome(models.Model):
    """What the clearing made of one block."""

    block = models.OneToOneField(
        SecondaryBlock, models.PROTECT, primary_key=True, related_name="outcome"
    )
    reason = models.CharField(max_length=20, blank=True)
    up_tenths = models.PositiveIntegerField()
    down_tenths = models.PositiveIntegerField()


class SecondaryAward(models.Model):
    """A unit's band in one period of a round, paid at the period's price."""

    period = models.ForeignKey(
        SecondaryPeriod, models.PROTECT, db_index=False, related_name="awards"
    )
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="secondary_awards")
    up_tenths = models.PositiveIntegerField()
    down_tenths = models.PositiveIntegerField()
    cents = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["period", "unit"], name="secondary_award_once")
        ]


class ExceptionalBand(models.Model):
    """Band that the operator assigned directly, for one period."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="exceptional_bands")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="exceptional_bands")
    start = models.IntegerField()
    end = models.IntegerField()
    up_tenths = models.PositiveIntegerField()
    down_tenths = models.PositiveIntegerField()
    marginal_cents = models.BigIntegerField()
    """The auction's price for a MW, before the premium."""
    cents = models.BigIntegerField()
    redispatch_wh = models.BigIntegerField(default=0)
    """The change of programme that makes room for the band. Up is positive."""
    grounds = models.CharField(max_length=500)
    assigned_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["unit", "start"], name="exceptional_band_once")
        ]

    @property
    def span(self) -> Period:
        return Period(self.start, self.end)
