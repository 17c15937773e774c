from django.db import models

from flex.api.models import ApiClient
from tenders.dispatch.models import Instruction


class OpenAdrReport(models.Model):
    """An answer as a client sent it. What counts is on the instruction."""

    instruction = models.ForeignKey(Instruction, models.PROTECT, db_index=False, related_name="+")
    client = models.ForeignKey(ApiClient, models.PROTECT, related_name="+")
    accept = models.BooleanField()
    client_name = models.CharField(max_length=128)
    name = models.CharField(max_length=255, blank=True)
    resources = models.JSONField()
    created_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["instruction", "client", "accept"], name="openadr_answer_once"
            )
        ]
