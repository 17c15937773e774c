from django.conf import settings
from django.db import models

from tenders.reserves.units.models import ReserveUnit


class TsoImport(models.Model):
    """Where a set of the transmission operator's values came from, and when."""

    source = models.CharField(max_length=255)
    read_at = models.DateTimeField()
    stored_at = models.DateTimeField(null=True)
    """Empty while it is only previewed."""
    draft = models.BinaryField(null=True)
    """What a previewed file holds, as compressed JSON."""
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")


class TsoSeries(models.Model):
    """What one import changed of one kind of value on a market day. It lies over earlier rows."""

    kind = models.CharField(max_length=24)
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, null=True, related_name="+")
    """None for the system, or for every unit that has no value of its own."""
    day = models.DateField(db_index=True)
    values = models.JSONField()
    """For each quarter-hour: a whole number in the kind's scale, `WITHDRAWN`, or null."""
    origin = models.ForeignKey(TsoImport, models.PROTECT, related_name="series")
