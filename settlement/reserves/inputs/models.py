from django.conf import settings
from django.db import models

from tenders.reserves.units.models import ReserveUnit


class TsoImport(models.Model):
    """Where a set of the transmission operator's values came from, and when."""

    source = models.CharField(max_length=255)
    stored_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")


class TsoSeries(models.Model):
    """One version of one kind of value on a market day. The last stored counts, and all stay."""

    kind = models.CharField(max_length=24)
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, null=True, related_name="+")
    """None for the system, or for every unit that has no value of its own."""
    day = models.DateField(db_index=True)
    values = models.JSONField()
    """A whole number in the kind's scale, or null, for each of the day's quarter-hours."""
    origin = models.ForeignKey(TsoImport, models.PROTECT, related_name="series")
