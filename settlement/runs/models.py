from datetime import date

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from flex.calendar.rules import Days
from tenders.contracts.models import Contract


def _days(first: date | None, last: date | None) -> Days | None:
    return Days(first, last) if first and last else None


class Run(models.Model):
    """One pass of the daily job."""

    class Status(models.TextChoices):
        RUNNING = "running", _("Running")
        SUCCEEDED = "succeeded", _("Succeeded")
        FAILED = "failed", _("Ended with failures")

    started_at = models.DateTimeField(db_index=True)
    finished_at = models.DateTimeField(null=True)
    """Empty while it runs, and for good if it was never resumed. The next run does what it left."""
    active_at = models.DateTimeField(default=timezone.now)
    """When it last got further, or was resumed."""
    is_planned = models.BooleanField(default=False)
    """Whether its units have been divided into batches."""
    status = models.CharField(max_length=10, choices=Status, default=Status.RUNNING)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    """The days that were asked for, if any were."""
    units = models.PositiveIntegerField(default=0)
    """How many units had something to work out."""
    instructions = models.PositiveIntegerField(default=0)
    """How many instructions were worked out, whether or not their result changed."""
    pending = models.PositiveIntegerField(default=0)
    new_results = models.PositiveIntegerField(default=0)
    """How many results, of instructions and of days, were new or different."""

    @property
    def days(self) -> Days | None:
        return _days(self.first_day, self.last_day)


class WaitingBatch(models.Model):
    """Units that a run has yet to settle."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="waiting")
    contract_ids = models.JSONField()


class RunFailure(models.Model):
    """A unit that a run could not settle. Its earlier results stand, and the next run tries it."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="failures")
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, related_name="+")
    """Empty if the run as a whole failed, or a national market day."""
    error = models.TextField()


class UnitProgress(models.Model):
    """How far a unit is settled. A run locks this row while it works on the unit."""

    contract = models.OneToOneField(
        Contract, models.CASCADE, primary_key=True, related_name="progress"
    )
    settled_to = models.DateField(null=True)
    case_first_day = models.DateField(null=True)
    case_last_day = models.DateField(null=True)
    """For a unit loaded from a case, the days on record. No others are settled unasked."""

    @property
    def case_days(self) -> Days | None:
        return _days(self.case_first_day, self.case_last_day)


class StaleDays(models.Model):
    """Days whose inputs changed for a unit. Results that read any of them are worked out again."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="+")
    first_day = models.DateField()
    last_day = models.DateField()
