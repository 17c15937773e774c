from django.db import models

from flex.jobs.outgoing import Outgoing
from flex.providers.models import Provider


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


class Delivery(Outgoing):
    endpoint = models.ForeignKey(Endpoint, models.CASCADE, related_name="deliveries")
    event = models.CharField(max_length=60)
    body = models.TextField()
    """The very JSON that is signed and sent."""
    status = models.PositiveSmallIntegerField(null=True)
    """The HTTP status of the last answer."""
