from django.db import models
from django.utils.translation import gettext_lazy as _


class Provider(models.Model):
    """An entity that sells flexibility."""

    class Status(models.TextChoices):
        APPLIED = "applied", _("Under review")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Not approved")

    status = models.CharField(max_length=10, choices=Status, default=Status.APPLIED)
    name = models.CharField(max_length=200)
    nif = models.CharField(max_length=9, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
