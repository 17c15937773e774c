from django.db import models


class DayAheadPrices(models.Model):
    """One version of a market day's prices. The last stored counts, and earlier ones stay."""

    day = models.DateField(db_index=True)
    minutes = models.PositiveSmallIntegerField(choices=[(15, "15"), (60, "60")])
    cents = models.JSONField()
    """Cents a MWh, for each of the day's periods in order."""
    source = models.CharField(max_length=200)
    stored_at = models.DateTimeField()
