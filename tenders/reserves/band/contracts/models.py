"""Days are market days."""

from datetime import date

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from tenders.reserves.band.auctions.models import BandPeriod
from tenders.reserves.units.models import ReserveUnit


class BandContract(models.Model):
    """The band that a unit won for a delivery period, paid at the period's price."""

    class Ending(models.TextChoices):
        NOT_QUALIFIED = "not_qualified", _("The unit did not qualify")
        FAILED_TESTS = "failed_tests", _("Too many failed tests")
        OTHER = "other", _("Ended by the operator")

    period = models.ForeignKey(BandPeriod, models.PROTECT, related_name="contracts")
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="band_contracts")
    tenths = models.PositiveIntegerField()
    price_cents = models.PositiveIntegerField()
    """For a MW and an hour."""
    documents_due = models.DateField()
    test_request_due = models.DateField()
    documents_filed_on = models.DateField(null=True, blank=True)
    test_requested_on = models.DateField(null=True, blank=True)
    qualified_from = models.DateField(null=True, blank=True)
    obeyed_on = models.DateField(null=True, blank=True)
    """A day on which it obeyed a real activation, which exempts it from the lottery."""
    ended_from = models.DateField(null=True, blank=True)
    """The first day on which it no longer holds, if it ended early."""
    ending = models.CharField(max_length=15, choices=Ending, blank=True)
    ending_note = models.CharField(max_length=500, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["period", "unit"], name="band_contract_once"),
            models.CheckConstraint(condition=Q(tenths__gt=0), name="band_contract_has_size"),
        ]

    def __str__(self) -> str:
        return f"BRR-{self.pk}"

    def holds_on(self, day: date) -> bool:
        has_ended = self.ended_from is not None and self.ended_from <= day
        return self.period.first_day <= day <= self.period.last_day and not has_ended

    def is_qualified_on(self, day: date) -> bool:
        return self.qualified_from is not None and self.qualified_from <= day

    def is_suspended_on(self, day: date) -> bool:
        return any(one.covers(day) for one in self.suspensions.all())


class BandSuspension(models.Model):
    """Days for which a contract is not paid."""

    class Ground(models.TextChoices):
        FAILED_TEST = "failed_test", _("Failed availability test")
        COMMUNICATIONS = "communications", _("Communications down for over five business days")
        BAND_MISSED = "band_missed", _("Over half the band missed in two consecutive months")
        OTHER = "other", _("Other grounds")

    contract = models.ForeignKey(BandContract, models.PROTECT, related_name="suspensions")
    ground = models.CharField(max_length=15, choices=Ground)
    note = models.CharField(max_length=500, blank=True)
    first_day = models.DateField()
    lifted_from = models.DateField(null=True, blank=True)
    """The first day that is paid again."""
    ready_on = models.DateField(null=True, blank=True)
    """When the provider declared the unit ready for a retest."""

    class Meta:
        ordering = ["first_day", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(lifted_from=None) | Q(lifted_from__gte=F("first_day")),
                name="band_suspension_in_order",
            )
        ]

    def covers(self, day: date) -> bool:
        return self.first_day <= day and (self.lifted_from is None or day < self.lifted_from)
