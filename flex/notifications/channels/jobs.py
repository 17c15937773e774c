import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone, translation
from django.utils.module_loading import import_string

from flex.notifications.channels.models import ChannelMessage
from flex.notifications.letters import absolute
from flex.notifications.packing import verbatim

TRIED_FOR = timedelta(days=1)
FAILURES_IN_A_PASS = 3
"""A channel that is down costs this many timeouts a pass, however many messages wait for it."""
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Notification:
    """What a channel is given, worded in its reader's language."""

    user: Any
    subject: str
    body: str
    url: str
    language: str
    key: str
    """The same in every attempt."""


def channels() -> Sequence[str]:
    return getattr(settings, "FOLGA_NOTIFICATION_CHANNELS", ())


def send_due_messages() -> None:
    for channel in channels():
        due = ChannelMessage.objects.filter(channel=channel, due_at__lte=timezone.now())
        failures = 0
        for message in due.select_related("notice__user").order_by("attempts", "pk")[:1000]:
            if message.claim(timezone.now()) and not _sent(message):
                failures += 1
            if failures == FAILURES_IN_A_PASS:
                break


def _sent(message: ChannelMessage) -> bool:
    try:
        import_string(message.channel)(_worded(message))
    except Exception as error:
        logger.warning("%s did not take message %s: %r", message.channel, message.pk, error)
        now = timezone.now()
        is_stale = now - message.created_at > TRIED_FOR
        message.mark_failed(now, verbatim(type(error).__name__), final=is_stale)
        return False
    message.mark_delivered(timezone.now())
    return True


def _worded(message: ChannelMessage) -> Notification:
    notice = message.notice
    with translation.override(message.language):
        return Notification(
            user=notice.user,
            subject=notice.subject_text,
            body=notice.body_text,
            url=absolute(notice.url),
            language=message.language,
            key=message.key.hex,
        )
