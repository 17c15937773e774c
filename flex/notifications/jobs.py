"""Sending what is due. Any number of workers may do so at once."""

import logging
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.core.exceptions import ValidationError
from django.core.mail import get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import F, QuerySet
from django.utils import timezone

from flex.jobs.outgoing import State, wait_after
from flex.notifications import queries
from flex.notifications.letters import letter
from flex.notifications.models import Email
from flex.notifications.packing import verbatim

ON_ONE_CONNECTION = 100
KEPT_FOR = timedelta(days=90)

logger = logging.getLogger(__name__)


def send_due_emails() -> None:
    while batch := list(_due().order_by("due_at", "pk")[:ON_ONE_CONNECTION]):
        connection = get_connection(queries.transport())
        try:
            connection.open()
        except Exception as error:
            _postpone_all(error)
            return
        try:
            _send_batch(batch, connection)
        finally:
            with suppress(OSError):
                connection.close()


def _due() -> QuerySet[Email]:
    return Email.objects.filter(due_at__lte=timezone.now())


def _postpone_all(error: Exception) -> None:
    """A server that is down costs one timeout, however many messages wait for it."""
    logger.warning("The mail server cannot be reached: %s", error)
    for attempts in sorted(set(_due().values_list("attempts", flat=True)), reverse=True):
        _due().filter(attempts=attempts).update(
            attempts=F("attempts") + 1,
            due_at=timezone.now() + wait_after(attempts + 1),
            error=_described(error),
        )


def _send_batch(batch: list[Email], connection: BaseEmailBackend) -> None:
    """Stop at the first error, after which the connection may be of no use."""
    erased = {} if queries.outbox_is_readable() else {"body": verbatim(""), "html": "", "url": ""}
    for email in batch:
        if not email.claim(timezone.now()):
            continue
        try:
            connection.send_messages([letter(email)])
        except Exception as error:
            logger.warning("E-mail %s was not sent: %s", email.pk, error)
            email.mark_failed(timezone.now(), _described(error), final=_is_final(error))
            return
        email.mark_delivered(timezone.now(), **(erased if email.confidential else {}))


def _is_final(error: Exception) -> bool:
    """Only a refusal of this very message ends its attempts. A fault of the server never does."""
    if isinstance(error, SMTPRecipientsRefused):
        return all(code >= 500 for code, _ in error.recipients.values())
    if isinstance(error, SMTPDataError):
        return error.smtp_code >= 500
    return isinstance(error, ValidationError)


def _described(error: Exception) -> object:
    return verbatim(f"{type(error).__name__}: {error}"[:300])


def discard_old_emails() -> None:
    old = Email.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
    old.exclude(state=State.WAITING).delete()
