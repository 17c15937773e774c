from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class Consent(models.Model):
    """A person's consent to the processing that the privacy notice describes (clause 8.1.3)."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    given_at = models.DateTimeField()


class DataRequest(models.Model):
    """A person's use of one of their rights (clause 8.1.5), and the operator's answer."""

    class Kind(models.TextChoices):
        CORRECTION = "correction", _("Correction of data")
        OBJECTION = "objection", _("Objection to processing")
        RESTRICTION = "restriction", _("Restriction of processing")
        ERASURE = "erasure", _("Erasure of data")

    class Status(models.TextChoices):
        OPEN = "open", _("Awaiting a decision")
        GRANTED = "granted", _("Request granted")
        REFUSED = "refused", _("Request refused")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=12, choices=Kind)
    detail = models.TextField(blank=True)
    requested_at = models.DateTimeField()
    due = models.DateField()
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    decided_at = models.DateTimeField(null=True, blank=True)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["user", "kind"], condition=Q(status="open"), name="one_open_data_request"
            )
        ]


class Restriction(models.Model):
    """While it stands, a person's data is kept but not used: they can hold no role."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    since = models.DateTimeField()
