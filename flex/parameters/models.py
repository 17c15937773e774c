from django.db import models


class ParameterAmendment(models.Model):
    """A parameter's value from a day on. A mistake is mended by another row for the same day."""

    name = models.CharField(max_length=60)
    applies_from = models.DateField()
    value = models.DecimalField(max_digits=14, decimal_places=2)
    reason = models.TextField(blank=True)
    recorded_at = models.DateTimeField(auto_now_add=True)
