"""`start` and `end` are quarter-hours' numbers, tenths are of a MW, and power is net injection."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.assets.rules import Direction
from flex.calendar.rules import Period, start_of
from tenders.reserves.days.models import MarketDay
from tenders.reserves.rules import restrictions, starts
from tenders.reserves.rules.periods import period_number
from tenders.reserves.tertiary.models import DIRECTIONS, SetAside
from tenders.reserves.units.models import ReserveUnit


class Stage(models.TextChoices):
    """Each is named after the programme that it changes."""

    PDBF = "PDBF", _("In the PDBF")
    PDVD = "PDVD", _("After the PDVD")
    PHF = "PHF", _("After the PHF")


class Origin(models.TextChoices):
    OFFERED = "offered", _("Offered pair")
    DEFAULT = "default", _("Default pair")
    UNOFFERED = "unoffered", _("Thermal unit without an offer")


class Spanning(models.Model):
    start = models.IntegerField(db_index=True)
    end = models.IntegerField()

    class Meta:
        abstract = True

    @property
    def span(self) -> Period:
        return Period(self.start, self.end)


class InPeriod(Spanning):
    class Meta:
        abstract = True

    @property
    def number(self) -> int:
        return period_number(self.start, 15 * len(self.span))


class RestrictionOffer(models.Model):
    """A unit's pairs for a day. A later offer replaces it whole."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="restriction_offers")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    replaced = models.BooleanField(default=False)
    told_short = models.BooleanField(default=False)
    """Its sender has been told that it is below the feasible amount."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market_day", "unit"],
                condition=Q(replaced=False),
                name="one_restriction_offer_stands",
            )
        ]


class RestrictionPair(InPeriod):
    """A pair as it was sent, valid or not. Ties go by id."""

    offer = models.ForeignKey(RestrictionOffer, models.PROTECT, related_name="blocks")
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    mw = models.DecimalField(max_digits=12, decimal_places=6)
    price = models.DecimalField(max_digits=12, decimal_places=6)
    indivisible = models.BooleanField(default=False)
    reason = models.CharField(max_length=20, blank=True)


class NetworkLimit(InPeriod):
    """The distribution operator's bounds on a unit in one period."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="network_limits")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    floor_tenths = models.IntegerField(null=True)
    ceiling_tenths = models.IntegerField(null=True)
    grounds = models.CharField(max_length=200, blank=True)
    set_at = models.DateTimeField()
    replaced_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["unit", "start"], condition=Q(replaced_at=None), name="one_limit_stands"
            ),
            models.CheckConstraint(
                condition=Q(floor_tenths__lte=F("ceiling_tenths")), name="limit_has_a_range"
            ),
        ]


class Restriction(Spanning):
    """A need, the same in each of its periods, that staff solved with pairs."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="restrictions")
    stage = models.CharField(max_length=4, choices=Stage)
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    need_tenths = models.PositiveIntegerField()
    shortfall_tenths = models.PositiveIntegerField()
    """In its worst period."""
    units = models.ManyToManyField(ReserveUnit, related_name="+")
    """Those that could solve it."""
    grounds = models.CharField(max_length=200)
    key = models.UUIDField(unique=True)
    ordered_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_because = models.CharField(max_length=200, blank=True)


class RestrictionAward(InPeriod):
    """What was taken of one pair in one period."""

    restriction = models.ForeignKey(Restriction, models.PROTECT, related_name="awards")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    pair = models.ForeignKey(RestrictionPair, models.PROTECT, null=True, related_name="+")
    origin = models.CharField(max_length=9, choices=Origin)
    tenths = models.PositiveIntegerField()
    price_cents = models.BigIntegerField()
    day_ahead_cents = models.BigIntegerField(null=True)
    """What a default pair's price came from."""
    level_w = models.BigIntegerField()
    """The unit's programme after the solution, at which its tag holds it."""
    set_aside = models.OneToOneField(SetAside, models.SET_NULL, null=True, related_name="+")

    @property
    def tags(self) -> set[restrictions.Tag]:
        return restrictions.tags_after(Direction(self.restriction.direction))


class StartWindow(models.Model):
    """A time after the deadline in which start offers may change in any way."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="start_windows")
    opens_at = models.DateTimeField()
    closes_at = models.DateTimeField()


class ThermalOffer(models.Model):
    """One version of a unit's terms for a day's first start, and for its later ones."""

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="thermal_offers")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    first = models.JSONField()
    later = models.JSONField()
    """Each has the fields of `starts.Terms`."""
    submitted_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    replaced = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["market_day", "unit"],
                condition=Q(replaced=False),
                name="one_thermal_offer_stands",
            )
        ]

    @property
    def sets(self) -> starts.StartOffer:
        return starts.StartOffer(starts.Terms(**self.first), starts.Terms(**self.later))


class ThermalOrder(Spanning):
    """A run at or above technical minimum. It may last into the next market day."""

    class Kind(models.TextChoices):
        START = "start", _("Thermal start")
        ADVANCE = "advance", _("Advance of a run")
        EXTENSION = "extension", _("Extension of a run")

    market_day = models.ForeignKey(MarketDay, models.PROTECT, related_name="thermal_orders")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=9, choices=Kind)
    stage = models.CharField(max_length=4, choices=Stage)
    tenths = models.PositiveIntegerField()
    above_minimum = models.BooleanField()
    added_w = models.JSONField()
    """What it adds to the programme in each quarter-hour up to `end`, a ramp included."""
    offer = models.ForeignKey(ThermalOffer, models.PROTECT, null=True, related_name="+")
    is_later = models.BooleanField(default=False)
    """It takes the offer's second set."""
    grounds = models.CharField(max_length=200)
    key = models.UUIDField(unique=True)
    ordered_at = models.DateTimeField()
    synchronised = models.BooleanField(null=True)
    cancelled_at = models.DateTimeField(null=True)

    @property
    def programmed(self) -> Period:
        return Period(self.end - len(self.added_w), self.end)

    @property
    def terms(self) -> starts.Terms | None:
        if self.offer is None:
            return None
        return starts.terms_for(self.offer.sets, earlier_requests=self.is_later)

    @property
    def synchronises_at(self) -> datetime:
        ramp = self.terms.to_minimum_minutes if self.terms else 0
        return start_of(self.start) - timedelta(minutes=ramp)

    @property
    def under_way_at(self) -> datetime:
        needed = self.terms.synchronise_minutes if self.terms else 0
        return self.synchronises_at - timedelta(minutes=needed)

    @property
    def tags(self) -> set[restrictions.Tag]:
        return restrictions.tags_after(Direction.UP, thermal_run_above_minimum=self.above_minimum)
