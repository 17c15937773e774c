from django.conf import settings
from django.db import models


class Meter(models.Model):
    """A delivery point that has readings, whether or not an asset is registered at it."""

    id = models.AutoField(primary_key=True)
    cpe = models.CharField(max_length=20, unique=True)
    whole_from = models.DateField(null=True)
    whole_to = models.DateField(null=True)
    """Its latest run of days known to have every reading, and no estimate. Others may be whole too.

    It spares the search for gaps. A whole day stays so, as no estimate replaces a measured value.
    """


class MeterImport(models.Model):
    """Where a set of readings came from, and when."""

    id = models.AutoField(primary_key=True)
    source = models.CharField(max_length=500)
    stored_at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")


class PackedDay(models.Model):
    """One meter's readings for one Lisbon day, an item for each of its 92 to 100 quarter-hours."""

    meter = models.ForeignKey(Meter, models.PROTECT, db_index=False, related_name="+")
    day = models.DateField()
    net_w = models.BinaryField()
    """Little-endian 32-bit integers, `MISSING` where there is no reading."""
    reactive_var = models.BinaryField(null=True)
    """Likewise, or null if the day has none."""
    estimated = models.BinaryField(null=True)
    """A bit for each quarter-hour (`numpy.packbits`), or null if none is an estimate."""
    source = models.ForeignKey(MeterImport, models.PROTECT, db_index=False, related_name="+")

    class Meta:
        abstract = True


class MeterDay(PackedDay):
    """The readings that count now."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["meter", "day"], name="meter_day_once")]


class ReplacedMeterDay(PackedDay):
    """A day as it stood before a later import completed or corrected it."""

    replaced_by = models.ForeignKey(MeterImport, models.PROTECT, related_name="+")

    class Meta:
        indexes = [models.Index(fields=["meter", "day"], name="replaced_day_by_meter")]
