from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from flex.access.roles import Actor, Role, require
from flex.audit.operations import audit
from flex.errors import Message
from flex.jobs.outgoing import State
from flex.jobs.queue import enqueue_once
from flex.notifications import queries
from flex.notifications.channels.operations import queue_for_channels
from flex.notifications.jobs import send_due_emails
from flex.notifications.models import Email, LanguageChoice, Notice
from flex.notifications.packing import pack


@transaction.atomic(savepoint=False)
def notify(users: Iterable[Any], *, subject: Message, body: Message, url: str = "") -> None:
    """Give each active user one notice in the portal, and one e-mail in their own language."""
    recipients = {user.pk: user for user in users if user.is_active}
    wording = {"subject": pack(subject), "body": pack(body), "url": url}
    languages = queries.languages_of(recipients)
    notices = Notice.objects.bulk_create(Notice(user_id=pk, **wording) for pk in recipients)
    queue_for_channels(notices, languages)
    queue_emails(
        Email(address=address, language=languages.get(pk, settings.LANGUAGE_CODE), **wording)
        for pk, user in recipients.items()
        if (address := getattr(user, user.get_email_field_name(), ""))
    )


def email(
    address: str, *, subject: Message, body: Message, url: str = "", language: str = ""
) -> None:
    """Write to someone who has no account. The link may be a secret one."""
    wording = {"subject": pack(subject), "body": pack(body), "url": url}
    language = language or settings.LANGUAGE_CODE
    queue_emails([Email(address=address, language=language, confidential=True, **wording)])


def queue_emails(emails: Iterable[Email]) -> None:
    queued, now = list(emails), timezone.now()
    for one in queued:
        one.due_at = now
    if Email.objects.bulk_create(queued):
        enqueue_once(send_due_emails)


@transaction.atomic
def retry_emails(*, now: datetime, by: Actor) -> int:
    """Try at once all that failed. One that a worker is sending has no error, and is left."""
    require(by, Role.ADMINISTRATOR)
    count = Email.objects.filter(error__isnull=False).update(state=State.WAITING, due_at=now)
    if count:
        audit("emails.retried", by=by, count=count)
        enqueue_once(send_due_emails)
    return count


def mark_read(*, notices: QuerySet[Notice], now: datetime) -> None:
    notices.filter(read_at=None).update(read_at=now)


def remember_language(user: Any, language: str, *, replace: bool = True) -> None:
    store = (
        LanguageChoice.objects.update_or_create if replace else LanguageChoice.objects.get_or_create
    )
    store(user_id=user.pk, defaults={"language": language})


def forget(user: Any) -> None:
    """Erase a person's notices, e-mails and language. Call it before their address is erased."""
    Notice.objects.filter(user=user.pk).delete()
    LanguageChoice.objects.filter(user=user.pk).delete()
    Email.objects.filter(address__iexact=getattr(user, user.get_email_field_name(), "")).delete()
