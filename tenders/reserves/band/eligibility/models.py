from django.conf import settings
from django.db import models

from tenders.reserves.units.models import ReserveUnit


class BandAssessment(models.Model):
    """One check of a unit's eligibility. The last one counts, and earlier ones stay."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="band_assessments")
    met = models.JSONField(default=list, blank=True)
    """The requirements of the checklist that staff found met."""
    year = models.PositiveSmallIntegerField()
    """The measuring year ends on 31 May of this one."""
    energy_wh = models.BigIntegerField()
    is_forecast = models.BooleanField(default=False)
    generation_test = models.JSONField(null=True, blank=True)
    eligible_w = models.BigIntegerField()
    max_w = models.BigIntegerField()
    """Pel and Pof, rounded down."""
    unmet = models.JSONField(default=list, blank=True)
    assessed_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    @property
    def is_eligible(self) -> bool:
        return not self.unmet
