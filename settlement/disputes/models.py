from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from flex.errors import Message, gettext_noop
from flex.uploads.models import Document
from settlement.statements.models import Line


class Dispute(models.Model):
    class Status(models.TextChoices):
        OPEN = "open", pgettext_lazy("dispute", "Open")
        UPHELD = "upheld", pgettext_lazy("dispute", "Upheld")
        REJECTED = "rejected", pgettext_lazy("dispute", "Rejected")
        WITHDRAWN = "withdrawn", pgettext_lazy("dispute", "Withdrawn")

    line = models.ForeignKey(Line, models.PROTECT, related_name="disputes")
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    opened_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)
    corrects = models.ForeignKey(Line, models.PROTECT, null=True, related_name="+")
    """If it was upheld with a difference still to be stated, the item's latest line then."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["line"], condition=Q(status="open"), name="one_open_dispute_a_line"
            )
        ]

    def __str__(self) -> str:
        return f"D-{self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("settlement:dispute", args=[self.pk])

    def as_cause(self) -> Message:
        return Message(gettext_noop("Dispute %(dispute)s was upheld."), {"dispute": str(self)})


class DisputeMessage(models.Model):
    """The claim, an answer or the decision. Both sides see them all."""

    dispute = models.ForeignKey(Dispute, models.PROTECT, related_name="messages")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    from_operator = models.BooleanField()
    written_at = models.DateTimeField()
    text = models.TextField()
    documents = models.ManyToManyField(Document, related_name="+")

    class Meta:
        ordering = ["pk"]
