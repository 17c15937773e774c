from django.db import models
from django.db.models import Q

from tenders.bids.models import Bid
from tenders.contracts.models import Contract


class Award(models.Model):
    """Power awarded to a bid, and the contract that is prepared for it."""

    bid = models.OneToOneField(Bid, models.PROTECT, related_name="award")
    contract = models.OneToOneField(Contract, models.PROTECT, related_name="award")
    awarded_w = models.BigIntegerField()
    awarded_at = models.DateTimeField()
    announced_at = models.DateTimeField(null=True, blank=True)
    """When its provider was told. Until then neither it nor its contract shows to providers."""
    ended_at = models.DateTimeField(null=True, blank=True)
    end_reason = models.TextField(blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(awarded_w__gt=0), name="award_has_power")]
