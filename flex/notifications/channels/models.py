from django.db import models

from flex.jobs.outgoing import Outgoing
from flex.notifications.models import Notice


class ChannelMessage(Outgoing):
    """A notice on its way through one channel."""

    notice = models.ForeignKey(Notice, models.CASCADE, related_name="+")
    channel = models.CharField(max_length=255)
    language = models.CharField(max_length=10)
