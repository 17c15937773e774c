from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from flex.assets.models import Asset
from flex.providers.models import Provider
from tenders.auctions.models import Lot
from tenders.awards.rules import Outcome
from tenders.bids.models import Bid
from tenders.contracts.models import Contract

OUTCOMES = {
    Outcome.AWARDED.value: _("Selected"),
    Outcome.NOT_NEEDED.value: _("Not needed"),
    Outcome.PASSED_OVER.value: _("Passed over: it exceeds the need"),
    Outcome.LACKS_DOCUMENTS.value: _("Documents lacking"),
    Outcome.POWER_TAKEN.value: _("Its power is already awarded"),
    Outcome.REJECTED.value: _("Bids rejected"),
}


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


class AwardShare(models.Model):
    """The part of an award that one asset carries."""

    award = models.ForeignKey(Award, models.CASCADE, db_index=False, related_name="shares")
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="award_shares")
    power_w = models.PositiveIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["award", "asset"], name="asset_once_an_award")
        ]


class PassOver(models.Model):
    """Staff's choice not to take a bid that overshoots the need."""

    bid = models.OneToOneField(Bid, models.PROTECT, related_name="pass_over")
    reason = models.TextField()


class Ranking(models.Model):
    """The decision on a lot. Staff can take it back until it is published."""

    lot = models.OneToOneField(Lot, models.PROTECT, related_name="ranking")
    decided_at = models.DateTimeField()
    rejection_reason = models.TextField(blank=True)
    """If given, every bid was rejected."""
    published_at = models.DateTimeField(null=True, blank=True)
    comments_until = models.DateTimeField(null=True, blank=True)
    """A comment must arrive before this instant."""
    ended_at = models.DateTimeField(null=True, blank=True)
    """When its last award ended with no bid left to take over."""

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(published_at=None, comments_until=None, ended_at=None)
                | Q(published_at__isnull=False, comments_until__isnull=False),
                name="ranking_published_whole",
            )
        ]


class RankedBid(models.Model):
    """A line of a ranking, as it was published. It never changes."""

    ranking = models.ForeignKey(Ranking, models.PROTECT, db_index=False, related_name="lines")
    bid = models.OneToOneField(Bid, models.PROTECT, related_name="ranked")
    position = models.PositiveIntegerField()
    total_cents = models.BigIntegerField()
    """The total bid, for a megawatt and a year."""
    outcome = models.CharField(max_length=20, choices=OUTCOMES)
    awarded_w = models.BigIntegerField()
    provider_name = models.CharField(max_length=200, blank=True)
    """Given only for a selected bid."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["ranking", "position"], name="ranking_position_once")
        ]


class AwardChange(models.Model):
    """What became of a lot's awards after its ranking was published."""

    class Kind(models.TextChoices):
        ENDED = "ended", _("Award ended")
        AWARDED = "awarded", _("Selected in the fall-back")
        RAISED = "raised", _("Award raised in the fall-back")

    ranking = models.ForeignKey(Ranking, models.PROTECT, related_name="changes")
    bid = models.ForeignKey(Bid, models.PROTECT, related_name="+")
    provider_name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    power_w = models.BigIntegerField()
    """The power that was added, or, if negative, given up."""
    at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]


class RankingComment(models.Model):
    ranking = models.ForeignKey(Ranking, models.PROTECT, related_name="comments")
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="ranking_comments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    text = models.TextField()
    at = models.DateTimeField()
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
