from django.db import models

from flex.jobs.outgoing import Outgoing
from flex.providers.models import Provider
from flex.webhooks.rules import target_of


class Endpoint(models.Model):
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="+")
    url = models.CharField(max_length=500)
    secret = models.CharField(max_length=60)
    former_secret = models.CharField(max_length=60, blank=True)
    former_secret_until = models.DateTimeField(null=True)
    """Until then, calls are signed with both secrets."""
    enabled = models.BooleanField(default=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["provider", "url"], name="endpoint_once")]

    def __str__(self) -> str:
        return self.url

    @property
    def host(self) -> str:
        """What logs show. The path is left out, since some receivers keep a token in it."""
        return target_of(self.url).host

    @property
    def secret_version(self) -> str:
        return self.former_secret_until.isoformat() if self.former_secret_until else ""


class Delivery(Outgoing):
    endpoint = models.ForeignKey(Endpoint, models.CASCADE, related_name="deliveries")
    event = models.CharField(max_length=60)
    body = models.TextField()
    """The very JSON that is signed and sent."""
    status = models.PositiveSmallIntegerField(null=True)
    """The HTTP status of the last answer."""

    @property
    def webhook_id(self) -> str:
        return f"msg_{self.key.hex}"
