from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class AnalysisFile(models.Model):
    """A file as it was read. It counts once it is stored, and providers see it once published."""

    class Kind(models.TextChoices):
        OFFERS = "offers", _("Secondary band offers")
        PRICES = "prices", _("Clearing prices")
        NEEDS = "needs", _("Needs of band")
        AWARDS = "awards", _("Awarded band")
        UNITS = "units", _("Units and their fuel data")
        FUEL = "fuel", _("Fuel prices")
        CO2 = "co2", _("CO₂ prices")
        LOAD = "load", _("System load")
        SALES = "sales", _("Day-ahead sales")
        WIND = "wind", _("Wind index")

    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=255)
    minutes = models.PositiveSmallIntegerField()
    row_count = models.PositiveIntegerField()
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    warnings = models.JSONField(default=list)
    """Worded in the language of whoever sent the file."""
    read_at = models.DateTimeField()
    stored_at = models.DateTimeField(null=True, blank=True)
    published_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(published_at__isnull=True) | Q(stored_at__isnull=False),
                name="analysis_file_is_stored_before_published",
            )
        ]

    def __str__(self) -> str:
        return self.name


class AnalysisDay(models.Model):
    """A file's rows of one day. For a kind and a day, those of the file stored last count."""

    file = models.ForeignKey(AnalysisFile, models.CASCADE, related_name="days")
    day = models.DateField(null=True, db_index=True)
    """None in a file of units, and a month's first day for the wind index."""
    rows = models.JSONField()
    """Lists of the values that the kind's layout names."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["file", "day"], name="analysis_day_once")]
