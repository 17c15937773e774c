from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from flex.assets.models import Asset
from flex.calendar.rules import quarter_at
from flex.programmes.rules import Series, Source, Version

SOURCES = {Source.PROVIDER.value: _("Provider"), Source.REFERENCE.value: _("Reference")}


class ProgrammeVersion(models.Model):
    """One version of an asset's market programme. Versions are added, never changed."""

    asset = models.ForeignKey(Asset, models.PROTECT, db_index=False, related_name="programmes")
    source = models.CharField(max_length=10, choices=SOURCES)
    received_at = models.DateTimeField()
    """For a reference, when the market published it."""
    start = models.DateTimeField()
    end = models.DateTimeField()
    resolution_minutes = models.PositiveSmallIntegerField()
    injection_w = models.JSONField()
    stored_at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    file_name = models.CharField(max_length=255, blank=True)

    class Meta:
        indexes = [models.Index(fields=["asset", "end"], name="programme_by_asset")]
        constraints = [
            models.CheckConstraint(condition=Q(end__gt=F("start")), name="programme_has_length"),
            models.CheckConstraint(
                condition=Q(resolution_minutes__in=[15, 60]), name="programme_resolution_known"
            ),
        ]

    def as_series(self) -> Series:
        start, values = quarter_at(self.start), tuple(self.injection_w)
        return Series(self.asset.cpe, start, self.resolution_minutes, values)

    def as_version(self) -> Version:
        return self.as_series().as_version(Source(self.source), self.received_at)


class ProgrammeUpload(models.Model):
    """A file that waits for its sender to check the preview."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField()
    versions_stored = models.PositiveIntegerField(null=True)
