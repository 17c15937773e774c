from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from settlement.payments.models import InstructionResult


class Review(models.Model):
    """A decision on one result. Once new data changes that result, it needs another."""

    class Decision(models.TextChoices):
        CONFIRMED = "confirmed", _("Payment confirmed")
        WITHHELD = "withheld", _("Payment withheld")

    result = models.ForeignKey(InstructionResult, models.PROTECT, related_name="reviews")
    decision = models.CharField(max_length=10, choices=Decision)
    reason = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]
