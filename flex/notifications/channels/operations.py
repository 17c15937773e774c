from collections.abc import Mapping, Sequence

from django.conf import settings
from django.utils import timezone

from flex.jobs.queue import enqueue_once
from flex.notifications.channels.jobs import channels, send_due_messages
from flex.notifications.channels.models import ChannelMessage
from flex.notifications.models import Notice


def queue_for_channels(notices: Sequence[Notice], languages: Mapping[int, str]) -> None:
    now = timezone.now()
    messages = [
        ChannelMessage(
            notice=notice,
            channel=channel,
            language=languages.get(notice.user_id, settings.LANGUAGE_CODE),
            due_at=now,
        )
        for channel in channels()
        for notice in notices
    ]
    if ChannelMessage.objects.bulk_create(messages):
        enqueue_once(send_due_messages)
