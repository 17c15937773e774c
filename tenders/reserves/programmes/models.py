from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from tenders.reserves.days.models import MINUTES
from tenders.reserves.units.models import ReserveUnit


class UnitProgramme(models.Model):
    """One version of a unit's programme for a market day. The last stored counts; all stay."""

    class Kind(models.TextChoices):
        """In the order in which they are made."""

        PDBF = "PDBF", _("PDBF: day-ahead and bilateral")
        PDVD = "PDVD", _("PDVD: after restrictions")
        PHF = "PHF", _("PHF: after intraday")
        PHOF = "PHOF", _("PHOF: after dispatch")

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="programmes")
    kind = models.CharField(max_length=4, choices=Kind)
    day = models.DateField(db_index=True)
    minutes = models.PositiveSmallIntegerField(choices=MINUTES)
    injection_w = models.JSONField()
    """Average net injection in each of the day's periods. Consumption is negative."""
    source = models.CharField(max_length=255, blank=True)
    stored_at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
