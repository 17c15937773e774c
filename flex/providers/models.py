from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class Provider(models.Model):
    """An entity that sells flexibility, or has applied to. It gets members once approved."""

    class Status(models.TextChoices):
        APPLIED = "applied", _("Under review")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Not approved")
        WITHDRAWN = "withdrawn", _("Left the market")
        REVOKED = "revoked", _("Registration revoked")

    class Kind(models.TextChoices):
        CONNECTED = "connected", _("Has a site connected to the public grid")
        PLANNED = "planned", _("Will soon have a site connected to the public grid")
        AGGREGATOR = "aggregator", _("Is a registered electricity aggregator")

    status = models.CharField(max_length=10, choices=Status, default=Status.APPLIED)
    name = models.CharField(max_length=200)
    nif = models.CharField(max_length=9, blank=True, db_index=True)
    kind = models.CharField(max_length=10, choices=Kind, blank=True)
    address = models.CharField(max_length=200, blank=True)
    postal_code = models.CharField(max_length=20, blank=True)
    locality = models.CharField(max_length=100, blank=True)
    contact_name = models.CharField(max_length=150, blank=True)
    contact_email = models.EmailField(blank=True)
    phone = models.CharField(max_length=30, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    applicant = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    applied_at = models.DateTimeField(null=True, blank=True)
    """Also when the applicant declared that the entity can vary its load."""
    decision_due = models.DateField(null=True, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    decision_reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            # Applications may share a NIF, so that a false one keeps nobody out.
            models.UniqueConstraint(
                fields=["nif"], condition=Q(status="approved") & ~Q(nif=""), name="nif_live_once"
            ),
            models.UniqueConstraint(
                fields=["applicant"], condition=Q(status="applied"), name="one_open_application"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def full_address(self) -> str:
        town = f"{self.postal_code} {self.locality}".strip()
        return ", ".join(filter(None, [self.address, town]))


class ApplicationQuestion(models.Model):
    provider = models.ForeignKey(Provider, models.CASCADE, related_name="application_questions")
    text = models.TextField()
    asked_at = models.DateTimeField()
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]


class VatRate(models.Model):
    """A provider's own rate from a day on. Of two from one day, the later given counts."""

    provider = models.ForeignKey(Provider, models.CASCADE, related_name="vat_rates")
    applies_from = models.DateField()
    percent = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    """Empty returns the provider to the market's rate."""
    reason = models.CharField(max_length=200)

    class Meta:
        ordering = ["-applies_from", "-pk"]
        constraints = [
            models.CheckConstraint(condition=Q(percent__range=(0, 100)), name="vat_is_a_percent")
        ]
