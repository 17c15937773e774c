from datetime import datetime
from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.assets.models import DIRECTIONS, VOLTAGES
from flex.calendar.rules import Days
from flex.zones.models import Zone
from tenders.contracts.models import PRODUCTS, StoredWindow
from tenders.contracts.rules import Service


class Tender(models.Model):
    """A call for flexibility in one or more zones. It is a draft until it is published."""

    title = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    deadline = models.DateTimeField()
    """A bid must arrive before this instant. Once published, it can only move later."""
    published_at = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.title

    def is_open(self, now: datetime) -> bool:
        return self.published_at is not None and self.published_at <= now < self.deadline


class Lot(models.Model):
    """What a tender seeks in one zone."""

    tender = models.ForeignKey(Tender, models.CASCADE, related_name="lots")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="lots")
    product = models.CharField(_("Product"), max_length=10, choices=PRODUCTS)
    direction = models.CharField(_("Direction"), max_length=4, choices=DIRECTIONS)
    voltage_levels = models.JSONField()
    required_w = models.BigIntegerField()
    minimum_w = models.BigIntegerField()
    """The least power that is worth contracting in the zone."""
    minimum_asset_w = models.BigIntegerField()
    first_day = models.DateField()
    last_day = models.DateField()
    availability_hours = models.DecimalField(max_digits=6, decimal_places=2)
    """In a year."""
    activation_probability = models.DecimalField(max_digits=5, decimal_places=4)
    activation_hours = models.DecimalField(max_digits=6, decimal_places=2)
    cancelled_at = models.DateTimeField(null=True, blank=True)
    cancellation_reason = models.TextField(blank=True)
    opened_at = models.DateTimeField(null=True, blank=True)
    """When staff could first read its bids. From then on no bid changes, whatever its time."""

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(required_w__gt=0, minimum_w__gte=0, minimum_w__lte=F("required_w")),
                name="lot_minimum_within_need",
            ),
            models.CheckConstraint(condition=Q(last_day__gte=F("first_day")), name="lot_has_days"),
            models.CheckConstraint(
                condition=Q(activation_probability__range=(0, 1)), name="lot_probability"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.tender} · {self.zone}"

    @property
    def days(self) -> Days:
        return Days(self.first_day, self.last_day)

    @property
    def voltage_names(self) -> list[str]:
        return [str(name) for level, name in VOLTAGES.items() if level in self.voltage_levels]

    @property
    def activation_percent(self) -> Decimal:
        return 100 * self.activation_probability

    def takes_bids(self, now: datetime) -> bool:
        return self.tender.is_open(now) and not (self.cancelled_at or self.opened_at)

    def as_service(self) -> Service:
        return Service(self.days, tuple(window.as_window() for window in self.windows.all()))


class LotWindow(StoredWindow):
    lot = models.ForeignKey(Lot, models.CASCADE, related_name="windows")
