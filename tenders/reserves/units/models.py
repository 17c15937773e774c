from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.assets.models import Asset
from flex.providers.models import Provider


class ReserveUnit(models.Model):
    """A provider's unit in the national markets, and their unit of settlement. Staff record it."""

    class Activity(models.TextChoices):
        PRODUCTION = "production", _("Production")
        CONSUMPTION = "consumption", _("Consumption")
        RETAIL = "retail", _("Retail")
        GENERIC = "generic", _("Generic unit")

    class Technology(models.TextChoices):
        RESERVOIR = "reservoir", _("Reservoir hydro")
        RUN_OF_RIVER = "run_of_river", _("Run-of-river hydro")
        PUMPING = "pumping", _("Pumping")
        GAS = "gas", _("Natural gas")
        COAL = "coal", _("Coal")
        WIND = "wind", _("Wind")
        SOLAR = "solar", _("Solar")
        STORAGE = "storage", _("Storage")
        LOAD = "load", _("Consumption")
        OTHER = "other", _("Other")

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="reserve_units")
    code = models.CharField(max_length=40, unique=True)
    name = models.CharField(max_length=200, blank=True)
    activity = models.CharField(max_length=12, choices=Activity)
    technology = models.CharField(max_length=12, choices=Technology)
    balance_area = models.CharField(max_length=40, blank=True)
    """Secondary energy is netted within it. Blank makes the unit an area of its own."""
    assets = models.ManyToManyField(Asset, blank=True, related_name="reserve_units")
    """Its meters, where the operator reads them."""
    min_tenths = models.PositiveIntegerField(default=0)
    max_tenths = models.PositiveIntegerField(default=0)
    """The range of what it produces or, by its activity, consumes, in tenths of a MW."""
    band_limit_tenths = models.PositiveIntegerField(null=True, blank=True)
    """The most secondary band that it may offer in a period."""
    obliged = models.BooleanField(default=False)
    """It must offer all its headroom, for tertiary reserve and for restrictions."""
    in_pool = models.BooleanField(default=False)
    """Its imbalance is part of the retailers' joint one."""
    on_distribution = models.BooleanField(default=False)
    """It is connected to this operator's network, whose staff may limit it."""
    retired_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(min_tenths__lte=F("max_tenths")), name="reserve_unit_has_a_range"
            )
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def cpes(self) -> list[str]:
        return sorted(asset.cpe for asset in self.assets.all())

    @property
    def last_assessment(self) -> models.Model | None:
        return max(self.band_assessments.all(), key=lambda one: one.pk, default=None)

    @property
    def consumes(self) -> bool:
        return self.activity in (self.Activity.CONSUMPTION, self.Activity.RETAIL)
