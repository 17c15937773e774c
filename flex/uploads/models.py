import secrets

from django.conf import settings
from django.db import models
from django.urls import reverse

from flex.providers.models import Provider

FOLDER = "folga-documents"


def generated_name(document: models.Model, name: str) -> str:
    """No one can guess it, and it has no suffix that a web server would act on."""
    return f"{FOLDER}/{secrets.token_hex(20)}"


class Document(models.Model):
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    file = models.FileField(upload_to=generated_name, db_index=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("flex:document", args=[self.pk])
