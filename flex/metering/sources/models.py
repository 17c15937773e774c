from django.db import models


class SourceState(models.Model):
    path = models.CharField(max_length=255, primary_key=True)
    fetched_at = models.DateTimeField(null=True)
    """When its last good call began."""
    is_failing = models.BooleanField(default=False)
