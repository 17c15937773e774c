from django.conf import settings
from django.db import models

from flex.jobs.outgoing import Outgoing
from flex.notifications.packing import unpack


class Wording(models.Model):
    """A subject and a body as packed messages, and the page that they are about."""

    subject = models.JSONField()
    body = models.JSONField()
    url = models.TextField(blank=True)

    class Meta:
        abstract = True

    @property
    def subject_text(self) -> str:
        """One line, whatever the values hold."""
        return " ".join(filter(None, (line.strip() for line in unpack(self.subject).splitlines())))

    @property
    def body_text(self) -> str:
        return unpack(self.body)


class Notice(Wording):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    read_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["user", "read_at"], name="notice_unread")]


class Email(Wording, Outgoing):
    address = models.CharField(max_length=320, db_index=True)
    language = models.CharField(max_length=10, blank=True)
    """Empty for a message that came worded, through the e-mail backend."""
    html = models.TextField(blank=True)
    confidential = models.BooleanField(default=False)
    """It may hold a link that opens an account, so its body is erased once it is handed over."""


class LanguageChoice(models.Model):
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    language = models.CharField(max_length=10)
