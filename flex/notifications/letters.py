"""A queued e-mail as the message that goes out."""

from email.utils import format_datetime, parseaddr

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.core.validators import validate_email
from django.utils import translation
from django.utils.translation import gettext

from flex.notifications.models import Email


def absolute(url: str) -> str:
    """Put the site's address before a path. It never comes from a request's Host header."""
    site = getattr(settings, "FOLGA_SITE_URL", "").rstrip("/")
    return site + url if url.startswith("/") else url


def text_of(email: Email) -> str:
    if not email.language:
        return email.body_text
    with translation.override(email.language):
        name = getattr(settings, "FOLGA_OPERATOR_NAME", "") or "Folga"
        signature = f"-- \n{name} · {gettext('Local flexibility market')}"
        footer = f"{signature}\n{gettext('All times are Lisbon’s.')}\n"
        return "\n\n".join(filter(None, [email.body_text, absolute(email.url), footer]))


def subject_of(email: Email) -> str:
    with translation.override(email.language or None):
        return email.subject_text


def letter(email: Email) -> EmailMultiAlternatives:
    """Raise ValidationError for anything but one plain address."""
    validate_email(email.address)
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2] or "localhost"
    headers = {
        "Message-ID": f"<{email.key.hex}@{domain}>",
        "Date": format_datetime(email.created_at),
        "Auto-Submitted": "auto-generated",
    }
    message = EmailMultiAlternatives(
        subject_of(email), text_of(email), to=[email.address], headers=headers
    )
    if email.html:
        message.attach_alternative(email.html, "text/html")
    return message
