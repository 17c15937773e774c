from dataclasses import fields
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.assets.descriptions import Description
from flex.assets.plans import Kind, Paper, Plan, kind_of
from flex.assets.rules import Direction, Site, Technology, Voltage
from flex.calendar.rules import FIRST_DAY, LAST_DAY, Days
from flex.numbers import MAX_WATTS
from flex.providers.models import Provider
from flex.uploads.models import Document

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
PLANS = {
    Plan.SIMPLE.value: _("Installation of its own"),
    Plan.ADDED_STORAGE.value: _("Storage added to a plant"),
    Plan.SELF_CONSUMPTION.value: _("Self-consumption unit"),
    Plan.INJECTING.value: _("Self-consumption or vehicles that can inject"),
    Plan.COLLECTIVE.value: _("Collective self-consumption"),
}
PAPERS = {
    Paper.PAID_QUOTE.value: _("Connection quote, accepted and paid"),
    Paper.CAPACITY_TITLE.value: _("Capacity reservation title"),
    Paper.PRIOR_REGISTRATION.value: _("Prior registration"),
    Paper.TITLE_OR_LICENCE.value: _("Capacity reservation title or production licence"),
    Paper.PRIOR_CONTROL.value: _("Proof that prior control is finished"),
    Paper.PERMIT.value: _("Production licence, prior registration or prior notice"),
    Paper.GRID_CHARGING.value: _("Verification of the capacity to charge from the grid"),
}


class Asset(models.Model):
    """An installation behind one meter. A plant that serves only as a neighbour has no provider."""

    provider = models.ForeignKey(
        Provider, models.PROTECT, null=True, blank=True, related_name="assets"
    )
    cpe = models.CharField(max_length=20, db_index=True, blank=True)
    """Only a planned asset may lack one."""
    expected_cpe = models.CharField(max_length=20, blank=True)
    """What was typed for a planned asset. It becomes `cpe` when staff confirm the right to it."""
    name = models.CharField(max_length=200, blank=True)
    technology = models.CharField(max_length=20, choices=TECHNOLOGIES)
    installed_w = models.PositiveIntegerField()
    flexible_w = models.PositiveIntegerField(default=0)
    offers_up = models.BooleanField(default=False)
    offers_down = models.BooleanField(default=False)
    voltage = models.CharField(max_length=6, choices=VOLTAGES, blank=True)
    planned = models.BooleanField(default=False)
    plan = models.CharField(max_length=20, choices=PLANS, blank=True)
    """What is planned, which decides the documents. Blank counts as an installation of its own."""
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    wholesale_programme = models.BooleanField(default=False)
    market_unit = models.CharField(max_length=40, blank=True)
    """The code under which the wholesale market publishes its programme."""
    provides_flexibility = models.BooleanField(default=True)
    retired_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["name", "cpe", "id"], name="asset_by_name"),
            models.Index(fields=["provider", "name", "cpe", "id"], name="own_asset_by_name"),
            models.Index(
                fields=["id"], condition=Q(wholesale_programme=True), name="asset_with_programme"
            ),
        ]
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
        return self.name or self.stated_cpe

    @property
    def stated_cpe(self) -> str:
        return self.cpe or self.expected_cpe

    @property
    def kind(self) -> Kind:
        plan = Plan(self.plan or Plan.SIMPLE)
        return kind_of(plan, Technology(self.technology), self.installed_w)

    @property
    def description(self) -> Description:
        values = {field.name: getattr(self, field.name) for field in fields(Description)}
        values["cpe"] = self.stated_cpe
        return Description(**values)

    def described_as(self, description: Description) -> Self:
        """Take a description's values, without saving."""
        is_expected = description.planned and not (self.planned and description.cpe == self.cpe)
        for name, value in vars(description).items():
            setattr(self, name, value)
        self.cpe, self.expected_cpe = ("", self.cpe) if is_expected else (self.cpe, "")
        return self

    def as_site(self) -> Site:
        return site_from(*(getattr(self, name) for name in SITE_FIELDS))


class Claim(models.Model):
    """A provider's word that it may use a CPE's data. Confirmed, it is a right for some days."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Awaiting confirmation")
        CONFIRMED = "confirmed", _("Right confirmed")
        REFUSED = "refused", _("Right refused")
        ANNULLED = "annulled", _("Right annulled")

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="claims")
    cpe = models.CharField(max_length=20, db_index=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    connects = models.BooleanField(default=False)
    """Confirming it also makes a planned asset an existing one."""
    first_day = models.DateField(default=FIRST_DAY)
    last_day = models.DateField(default=LAST_DAY)
    reason = models.TextField(blank=True)
    """Why it was refused, annulled or ended."""
    claimed_at = models.DateTimeField(null=True)
    """Empty where the operator recorded the asset itself."""

    class Meta:
        indexes = [
            models.Index(fields=["asset"], condition=Q(status="refused"), name="claim_refused")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["asset"], condition=Q(status="waiting"), name="one_waiting_claim_an_asset"
            ),
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="claim_has_days"
            ),
        ]

    @property
    def days(self) -> Days:
        return Days(self.first_day, self.last_day)

    @property
    def has_start(self) -> bool:
        return self.first_day != FIRST_DAY

    @property
    def has_end(self) -> bool:
        return self.last_day != LAST_DAY


class Evidence(models.Model):
    """A file sent as one of a planned asset's documents. The latest for each paper counts."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Awaiting its check")
        ACCEPTED = "accepted", _("Document accepted")
        REFUSED = "refused", _("Document refused")
        REPLACED = "replaced", _("Document replaced")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="evidence")
    paper = models.CharField(max_length=20, choices=PAPERS)
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    reason = models.TextField(blank=True)
    checked_at = models.DateTimeField(null=True, blank=True)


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
