from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from flex.assets.rules import Direction, Site, Technology, Voltage
from flex.numbers import MAX_WATTS
from flex.providers.models import Provider

TECHNOLOGIES = {
    Technology.LOAD.value: _("Consumption"),
    Technology.EV_CHARGING.value: _("Vehicle charging"),
    Technology.STORAGE.value: _("Storage"),
    Technology.SOLAR.value: _("Solar"),
    Technology.WIND.value: _("Wind"),
    Technology.HYDRO.value: _("Hydro"),
    Technology.CHP.value: _("Cogeneration"),
    Technology.OTHER_GENERATION.value: _("Other generation"),
}
DIRECTIONS = {
    Direction.UP.value: _("Up: consume less or inject more"),
    Direction.DOWN.value: _("Down: consume more or inject less"),
}
VOLTAGES = {
    Voltage.HIGH.value: _("High voltage"),
    Voltage.MEDIUM.value: _("Medium voltage"),
    Voltage.LOW.value: _("Low voltage"),
}


class Asset(models.Model):
    """An installation behind one meter. A plant that serves only as a neighbour has no provider."""

    provider = models.ForeignKey(
        Provider, models.PROTECT, null=True, blank=True, related_name="assets"
    )
    cpe = models.CharField(max_length=20, db_index=True, blank=True)
    """Only a planned asset may lack one."""
    name = models.CharField(max_length=200, blank=True)
    technology = models.CharField(max_length=20, choices=TECHNOLOGIES)
    installed_w = models.PositiveIntegerField()
    flexible_w = models.PositiveIntegerField(default=0)
    offers_up = models.BooleanField(default=False)
    offers_down = models.BooleanField(default=False)
    voltage = models.CharField(max_length=6, choices=VOLTAGES, blank=True)
    planned = models.BooleanField(default=False)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    wholesale_programme = models.BooleanField(default=False)
    provides_flexibility = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["provider", "cpe"], condition=~Q(cpe=""), name="asset_cpe_once_a_provider"
            ),
            models.UniqueConstraint(
                fields=["cpe"], condition=Q(provides_flexibility=False), name="neighbour_cpe_once"
            ),
            models.CheckConstraint(
                condition=Q(installed_w__range=(1, MAX_WATTS)), name="asset_has_power"
            ),
            models.CheckConstraint(
                condition=Q(latitude=None, longitude=None)
                | Q(latitude__isnull=False, longitude__isnull=False),
                name="asset_has_both_coordinates_or_none",
            ),
        ]

    def __str__(self) -> str:
        return self.name or self.cpe

    def as_site(self) -> Site:
        return site_from(*(getattr(self, name) for name in SITE_FIELDS))


SITE_FIELDS = ("cpe", "technology", "installed_w", "latitude", "longitude", "wholesale_programme")


def site_from(
    cpe: str,
    technology: str,
    installed_w: int,
    latitude: float | None,
    longitude: float | None,
    wholesale_programme: bool,
) -> Site:
    """Return the site that a row of `SITE_FIELDS` describes."""
    coordinates = None if latitude is None or longitude is None else (latitude, longitude)
    return Site(cpe, Technology(technology), installed_w, coordinates, wholesale_programme)
