from django.db import models

from flex.providers.models import Provider


class HeldFile(models.Model):
    """A file of assets, plants or zones, kept while a person checks its preview."""

    class Purpose(models.TextChoices):
        ASSETS = "assets"
        NEIGHBOURS = "neighbours"
        ZONES = "zones"

    purpose = models.CharField(max_length=10, choices=Purpose)
    provider = models.ForeignKey(Provider, models.CASCADE, null=True, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField()
    outcome = models.JSONField(null=True)
    """How many rows were new, changed and unchanged, once it is stored."""
