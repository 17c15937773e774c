from django.db import models

from tenders.dispatch.models import Instruction


class Qualification(models.Model):
    """What a test adds to its instruction: how it was arranged, and its latest verdict.

    Settlement keeps every version of the result. This row repeats the one that counts.
    """

    instruction = models.OneToOneField(
        Instruction, models.PROTECT, primary_key=True, related_name="qualification"
    )
    on_site = models.BooleanField(default=False)
    """Whether staff attend at the installation."""
    response_minutes = models.PositiveIntegerField(default=0)
    """The contract's response time when the test was scheduled."""
    verdict = models.CharField(max_length=15, blank=True)
    """A `Standing`, once the test has been worked out."""
    criteria = models.JSONField(default=dict, blank=True)
    """The letters that were judged, and whether each holds. Only f can be unknown."""
    judged_at = models.DateTimeField(null=True, blank=True)
