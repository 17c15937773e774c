from django.db import models


class InputChange(models.Model):
    """Says that something a payment may depend on has changed. The next daily run consumes it."""

    cpe = models.CharField(max_length=20, blank=True)
    """Empty where the change concerns the whole market."""
    first_day = models.DateField()
    last_day = models.DateField()
