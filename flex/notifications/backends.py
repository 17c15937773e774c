"""Two Django e-mail backends: the way into the queue, and a way out of it that needs no server."""

import os
from collections.abc import Sequence
from email.utils import parseaddr, parsedate_to_datetime
from pathlib import Path

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils.text import slugify

from flex.notifications.models import Email
from flex.notifications.operations import queue_emails
from flex.notifications.packing import verbatim


class QueueBackend(BaseEmailBackend):
    """Queues a message's subject, text and HTML for each recipient, from the site's own address."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        queue_emails(email for message in email_messages for email in _emails_for(message))
        return sum(1 for message in email_messages if message.recipients())


def _emails_for(message: EmailMessage) -> list[Email]:
    if message.attachments:
        raise ValueError("The e-mail queue takes no attachments. Send a link instead.")
    message.message()  # Raises on a line break in a header.
    alternatives = {kind: content for content, kind in getattr(message, "alternatives", [])}
    return [
        Email(
            address=parseaddr(recipient)[1],
            subject=verbatim(str(message.subject)),
            body=verbatim(str(message.body)),
            html=alternatives.get("text/html", ""),
            confidential=True,
        )
        for recipient in message.recipients()
    ]


class FolderBackend(BaseEmailBackend):
    """Writes each message to its own file in EMAIL_FILE_PATH, which only the owner can read."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = Path(settings.EMAIL_FILE_PATH)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for message in email_messages:
            mime = message.message()
            sent = parsedate_to_datetime(mime["Date"])
            recipient = slugify(message.recipients()[0].replace("@", "-at-").replace(".", "-"))
            name = f"{sent:%Y%m%d-%H%M%S}-{recipient[:80]}-{slugify(mime['Message-ID'])[:32]}.eml"
            with open(folder / name, "wb", opener=_private) as file:
                file.write(mime.as_bytes())
        return len(email_messages)


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
