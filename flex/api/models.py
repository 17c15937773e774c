from django.conf import settings
from django.db import models

from flex.providers.models import Provider


class ApiClient(models.Model):
    """A system that calls the API. It belongs to a provider or, with none, to the operator."""

    client_id = models.CharField(max_length=100, unique=True)
    """Names the OAuth application, which holds the secret's hash and the tokens."""
    name = models.CharField(max_length=100)
    provider = models.ForeignKey(Provider, models.PROTECT, null=True, related_name="api_clients")
    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="folga_api_client"
    )
    """The service user that it acts as, who has roles but cannot sign in."""
    scopes = models.JSONField()
    created_at = models.DateTimeField()
    last_token_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


class RememberedAnswer(models.Model):
    """What a write with an `Idempotency-Key` answered, to be given again to a retry."""

    client = models.ForeignKey(ApiClient, models.CASCADE, db_index=False, related_name="+")
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.TextField(blank=True)
    location = models.TextField(blank=True)
    created_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["client", "created_at"], name="answer_by_age")]
        constraints = [models.UniqueConstraint(fields=["client", "key"], name="key_once_a_client")]
