from django.db import models


class ExtraHoliday(models.Model):
    """A day that the operator treats as non-working, beyond the national holidays."""

    day = models.DateField(unique=True)
    name = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["day"]
