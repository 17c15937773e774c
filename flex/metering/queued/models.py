from django.conf import settings
from django.db import models
from django.db.models import Q


class QueuedFile(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        DONE = "done"
        FAILED = "failed"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    """The file, until it is stored or refused."""
    answers = models.JSONField(default=dict)
    """Options of `read_meter_file`."""
    status = models.CharField(max_length=6, choices=Status, default=Status.QUEUED)
    received_at = models.DateTimeField()
    outcome = models.JSONField(null=True)
    """The fields of its `ImportOutcome`."""
    warnings = models.JSONField(default=list)
    error = models.JSONField(null=True)
    """Why nothing was stored: a `code`, the `field` at fault and a `detail`."""

    class Meta:
        indexes = [models.Index(fields=["id"], condition=Q(status="queued"), name="queued_files")]
