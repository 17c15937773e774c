from django.conf import settings
from django.db import models


class MeterUpload(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    """The file, until it is stored. It is kept here because a host may publish its media folder."""
    uploaded_at = models.DateTimeField()
    outcome = models.JSONField(null=True)
    """The fields of its `ImportOutcome`, once stored."""
