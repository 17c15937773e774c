from django.db import models

from flex.assets.models import Asset


class ProgrammeReminder(models.Model):
    """Records that a provider was reminded of one asset's programme for one day."""

    asset = models.ForeignKey(Asset, models.CASCADE, db_index=False, related_name="+")
    day = models.DateField()
    sent_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["asset", "day"], name="programme_reminder_once")
        ]
