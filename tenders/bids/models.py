from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from flex.assets.models import Asset
from flex.providers.models import Provider
from tenders.auctions.models import Lot


class Bid(models.Model):
    """An offer for a lot. Only its status changes: a revision is a new bid that replaces it."""

    class Status(models.TextChoices):
        SUBMITTED = "submitted", _("Submitted")
        REPLACED = "replaced", _("Replaced")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="bids")
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="bids")
    code = models.CharField(max_length=40, unique=True)
    """The identifier on its receipt and in the ranking."""
    status = models.CharField(max_length=10, choices=Status, default=Status.SUBMITTED)
    replaces = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="replaced_by"
    )
    submitted_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    power_w = models.BigIntegerField()
    """The sum of its assets' power."""
    minimum_w = models.BigIntegerField()
    """The least award that its bidder will accept."""
    availability_price = models.DecimalField(max_digits=14, decimal_places=6)
    utilisation_price = models.DecimalField(max_digits=14, decimal_places=6)
    planned = models.BooleanField()
    """Whether any of its assets was still planned when it was submitted."""
    ended_at = models.DateTimeField(null=True, blank=True)
    """When it was replaced or withdrawn."""
    salt = models.CharField(max_length=32, blank=True)
    """Random, and shown only on the receipt, so that the checksum gives no price away."""
    checksum = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(availability_price__gte=0, utilisation_price__gte=0),
                name="bid_prices_not_negative",
            ),
            models.CheckConstraint(condition=Q(power_w__gt=0), name="bid_has_power"),
        ]

    def __str__(self) -> str:
        return self.code


class BidAsset(models.Model):
    bid = models.ForeignKey(Bid, models.CASCADE, db_index=False, related_name="shares")
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="bid_shares")
    power_w = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["bid", "asset"], name="asset_once_a_bid")]
