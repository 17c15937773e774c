"""What e-mails and webhook calls share: a stored row that is tried until it is delivered."""

import uuid
from datetime import datetime, timedelta
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

LEASE = timedelta(minutes=10)
"""How long a worker keeps a row to itself. If the worker dies, the row is then due again."""
FIRST_WAIT = timedelta(minutes=1)
LONGEST_WAIT = timedelta(hours=1)


class State(models.TextChoices):
    WAITING = "waiting", _("Waiting to be sent")
    DELIVERED = "delivered", _("Handed over")
    FAILED = "failed", _("Given up")


def wait_after(attempts: int) -> timedelta:
    return min(FIRST_WAIT * 2 ** min(attempts - 1, 10), LONGEST_WAIT)


class Outgoing(models.Model):
    key = models.UUIDField(default=uuid.uuid4, editable=False)
    """The same in every attempt, so that a receiver can tell a repeat."""
    created_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField(null=True, db_index=True)
    """The next attempt. Empty once there will be none."""
    delivered_at = models.DateTimeField(null=True)
    error = models.JSONField(null=True)
    """Why the last attempt failed, as a packed message."""

    class Meta:
        abstract = True

    def claim(self, now: datetime) -> bool:
        """Take the row for one attempt. Of two workers that read it, only one succeeds."""
        unchanged = self._row().filter(attempts=self.attempts, due_at__lte=now)
        self.attempts += 1
        return bool(unchanged.update(attempts=self.attempts, due_at=now + LEASE, error=None))

    def mark_delivered(self, now: datetime, **others: Any) -> None:
        self._row().update(
            state=State.DELIVERED, due_at=None, delivered_at=now, error=None, **others
        )

    def mark_failed(self, now: datetime, error: object, *, final: bool, **others: Any) -> None:
        self._row().filter(state=State.WAITING).update(
            state=State.FAILED if final else State.WAITING,
            due_at=None if final else now + wait_after(self.attempts),
            error=error,
            **others,
        )

    def _row(self) -> "models.QuerySet[Any]":
        return type(self)._default_manager.filter(pk=self.pk)
