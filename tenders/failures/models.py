from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from flex.calendar.rules import day_at
from tenders.contracts.models import Contract
from tenders.dispatch.models import Instruction, Span, Unavailability


class Failure(Span):
    """One service failure, and its case."""

    class Cause(models.TextChoices):
        DECLINED = "declined", _("Instruction declined")
        UNANSWERED = "unanswered", _("Instruction not answered")
        SHORT = "short", _("Too little delivered")
        MISSING_PROGRAMME = "missing_programme", _("Programme not sent")
        UNAVAILABLE = "unavailable", _("Unit unavailable")

    class State(models.TextChoices):
        OPEN = "open", pgettext_lazy("failure case", "Open")
        CLOSED = "closed", pgettext_lazy("failure case", "Closed")
        CLEARED = "cleared", pgettext_lazy("failure case", "No longer a failure")

    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="failures")
    cause = models.CharField(max_length=20, choices=Cause)
    key = models.CharField(max_length=20)
    """What failed: the id of an instruction or an unavailability, or a programme's day."""
    instruction = models.ForeignKey(
        Instruction, models.PROTECT, null=True, blank=True, related_name="failures"
    )
    short_quarters = models.JSONField(default=list, blank=True)
    opened_at = models.DateTimeField()
    state = models.CharField(max_length=10, choices=State, default=State.OPEN, db_index=True)
    closed_at = models.DateTimeField(null=True, blank=True)
    conclusion = models.TextField(blank=True)
    lost_hours = models.ManyToManyField(Unavailability, related_name="+", blank=True)
    """What staff recorded as unavailable in this case."""

    class Meta(Span.Meta):
        constraints = [
            *Span.Meta.constraints,
            models.UniqueConstraint(fields=["contract", "cause", "key"], name="one_case_a_failure"),
        ]

    def __str__(self) -> str:
        return f"F{self.pk}"


class Measure(models.Model):
    """Something that staff require of the provider in a case."""

    class Kind(models.TextChoices):
        EXPLANATION = "explanation", _("Written explanation")
        RECTIFICATION = "rectification", _("Rectification plan")
        RETEST = "retest", _("New test")
        CHANGE = "change", _("Proposal to change the terms")
        OTHER = "other", _("Another agreed measure")

    failure = models.ForeignKey(Failure, models.PROTECT, related_name="measures")
    kind = models.CharField(max_length=20, choices=Kind)
    detail = models.TextField(blank=True)
    due_on = models.DateField()
    """The last day for the response. A later one is taken, and marked as late."""
    required_at = models.DateTimeField()
    response = models.TextField(blank=True)
    responded_at = models.DateTimeField(null=True, blank=True)
    responder = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["pk"]

    @property
    def was_late(self) -> bool:
        return self.responded_at is not None and day_at(self.responded_at) > self.due_on
