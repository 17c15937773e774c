from django.conf import settings
from django.db import models

from flex.providers.models import Provider
from flex.web.formats import in_portuguese


class TermsVersion(models.Model):
    """The whole terms in both languages. Once published, a version never changes."""

    number = models.PositiveIntegerField(unique=True)
    applies_from = models.DateField()
    published_at = models.DateTimeField()
    text_pt = models.TextField()
    text_en = models.TextField()
    summary_pt = models.TextField()
    summary_en = models.TextField()

    class Meta:
        ordering = ["-number"]

    @property
    def text(self) -> str:
        return self.text_pt if in_portuguese() else self.text_en

    @property
    def summary(self) -> str:
        return self.summary_pt if in_portuguese() else self.summary_en


class TermsAcceptance(models.Model):
    provider = models.ForeignKey(Provider, models.CASCADE, related_name="acceptances")
    version = models.ForeignKey(TermsVersion, models.PROTECT, related_name="acceptances")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    accepted_at = models.DateTimeField()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["provider", "version"], name="terms_accepted_once")
        ]
