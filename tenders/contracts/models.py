from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.assets.models import DIRECTIONS, Asset
from flex.calendar.rules import MINUTES_IN_A_DAY, Days
from flex.providers.models import Provider
from flex.zones.models import Zone
from tenders.contracts.rules import DayType, Product, Service, Window

PRODUCTS = {product.value: product.value.title() for product in Product}
DAY_TYPES = {
    DayType.WORKING.value: _("Working days"),
    DayType.NON_WORKING.value: _("Weekends and holidays"),
    DayType.ALL.value: _("Every day"),
}


class Contract(models.Model):
    """A unit: assets that provide one service together, and the terms on which they are paid."""

    class Status(models.TextChoices):
        PREPARING = "preparing", _("In preparation")
        IN_FORCE = "in_force", _("In force")
        VOID = "void", _("Not concluded")

    code = models.CharField(max_length=100, unique=True)
    """The unit's identifier in commands, cases and statements."""
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="contracts")
    zone = models.ForeignKey(Zone, models.PROTECT, null=True, blank=True, related_name="contracts")
    status = models.CharField(max_length=10, choices=Status)
    """Only a contract in force earns availability. Tests are worked out under any."""
    assets: "models.ManyToManyField[Asset, ContractAsset]" = models.ManyToManyField(
        Asset, through="ContractAsset", related_name="contracts"
    )
    product = models.CharField(max_length=10, choices=PRODUCTS)
    direction = models.CharField(max_length=4, choices=DIRECTIONS)
    flexible_w = models.BigIntegerField()
    availability_price = models.DecimalField(max_digits=14, decimal_places=6)
    """€/MW/h."""
    utilisation_price = models.DecimalField(max_digits=14, decimal_places=6)
    """€/MWh."""
    notice_minutes = models.PositiveIntegerField(default=0)
    """The agreed response time. The product's least notice applies where that is longer."""
    first_day = models.DateField()
    last_day = models.DateField()
    created_at = models.DateTimeField(auto_now_add=True)
    agreed_test_day = models.DateField(null=True, blank=True)
    """If given, it replaces the regulation's last day for passing a test."""
    in_force_at = models.DateTimeField(null=True, blank=True)
    """When its signed copy was accepted. Empty for terms that were agreed elsewhere."""

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(flexible_w__gt=0), name="contract_has_power"),
            models.CheckConstraint(
                condition=Q(availability_price__gte=0, utilisation_price__gte=0),
                name="contract_prices_not_negative",
            ),
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="contract_has_days"
            ),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def days(self) -> Days:
        return Days(self.first_day, self.last_day)

    def as_service(self) -> Service:
        return Service(self.days, tuple(window.as_window() for window in self.windows.all()))


class ContractAsset(models.Model):
    contract = models.ForeignKey(Contract, models.CASCADE, db_index=False, related_name="shares")
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="shares")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["contract", "asset"], name="asset_once_a_contract")
        ]


class StoredWindow(models.Model):
    """The columns of a `Window`."""

    months = models.JSONField()
    days = models.CharField(max_length=12, choices=DAY_TYPES)
    start_minute = models.PositiveSmallIntegerField()
    end_minute = models.PositiveSmallIntegerField()

    class Meta:
        abstract = True
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(start_minute__lt=MINUTES_IN_A_DAY, end_minute__lte=MINUTES_IN_A_DAY),
                name="%(class)s_within_the_clock",
            )
        ]

    def as_window(self) -> Window:
        months = frozenset(self.months)
        return Window(months, DayType(self.days), self.start_minute, self.end_minute)

    @staticmethod
    def columns(window: Window) -> dict[str, object]:
        return {**vars(window), "months": sorted(window.months)}


class ServiceWindow(StoredWindow):
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="windows")
